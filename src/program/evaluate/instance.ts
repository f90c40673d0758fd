import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { unknownKey } from '../functions/readers.ts';
import { LIMITS } from '../limits.ts';
import type { ParsedComponent } from '../syntax/component.ts';
import { formatChain } from '../syntax/cycles.ts';
import type { OptionName } from '../syntax/options.ts';
import { conform } from '../syntax/value-type.ts';
import { isTracked } from './access.ts';
import { oldPaths } from './aliases.ts';
import { evaluateBlock } from './block.ts';
import { namedMembers } from './calls.ts';
import { runCode } from './code.ts';
import { baseName, type Declaration } from './declare.ts';
import type { Entity } from './entity.ts';
import { refuseOptions, withProvider, type Options } from './options.ts';
import { checkSize, concealed } from './plain.ts';
import type { Frame, Scope } from './run.ts';
import { BROKEN, Group, known, settle, type Pending, type Term, type Tracked } from './term.ts';

/** What the body of an instance gives. */
export interface Contents {
  outputs: ReadonlyMap<string, Pending>;
  children: readonly Pending[];
}

const INSTANCE_OPTIONS: OptionName[] = [
  'version',
  'dependsOn',
  'parent',
  'protect',
  'provider',
  'providers',
  'drift',
  'aliases',
  'retainOnDelete',
  'deletedWith',
  'additionalSecretOutputs',
];

/** Each input is checked, and settles, by itself: a child waits only for those that it uses. */
async function checkInputs(parsed: ParsedComponent, call: Declaration, frame: Frame): Promise<Map<string, Pending>> {
  const { run } = frame.scope;
  const at = [...call.at, 'properties'];
  const given = await run.attempt(frame, at, () => namedMembers(call.properties));
  for (const name of isTracked(given) ? [] : given.keys()) {
    if (!parsed.inputs.has(name)) run.report(frame, [...at, name], unknownKey('input', name, parsed.inputs.keys()));
  }
  const inputs = new Map<string, Pending>();
  for (const [name, input] of parsed.inputs) {
    const member = isTracked(given) ? given : (given.get(name) ?? known(null));
    const check = async (): Promise<Term> => {
      const tracked = await settle(member);
      const value = await run.work(() => {
        checkSize(tracked.value);
        if (input.items ?? input.properties ?? input.enum ?? input.secret) run.spendOn(tracked);
        const checked = conform(input, tracked.value);
        return concealed(checked, input.secret && checked !== null);
      });
      // The term as it was given keeps the dependencies of its members apart.
      return value === tracked.value ? member : { ...tracked, value };
    };
    inputs.set(name, run.attempt(frame, [...at, name], check));
  }
  return inputs;
}

function withSecrets(outputs: Contents['outputs'], { given, frame, at }: Options): Contents['outputs'] {
  const { run } = frame.scope;
  const marked = new Map(outputs);
  for (const name of given.additionalSecretOutputs ?? []) {
    const output = outputs.get(name);
    const conceal = async (): Promise<Term> => {
      if (!output)
        throw new InputError(`there is no output ${JSON.stringify(name)}${didYouMean(name, outputs.keys())}`);
      const tracked = await settle(output);
      return { ...tracked, value: concealed(tracked.value) };
    };
    marked.set(name, run.attempt(frame, [...at, 'additionalSecretOutputs'], conceal));
  }
  return marked;
}

/** Makes an instance's scope, in which `body` declares the children. */
export async function enclose(
  declaration: Declaration,
  options: Options,
  start: Pick<Scope, 'after' | 'component'>,
  body: (scope: Scope) => Contents | Promise<Contents | Tracked>,
): Promise<Term> {
  const { type, name, path } = declaration;
  const outer = options.frame.scope;
  const chain = [...outer.chain, type];
  if (chain.length > LIMITS.componentDepth) {
    throw new InputError(`components nest deeper than the limit of ${LIMITS.componentDepth}: ${formatChain(chain)}`);
  }
  refuseOptions(options, INSTANCE_OPTIONS, 'a component instance; set it on a resource inside');
  const inherited = withProvider(options);
  const contents = await body({
    ...start,
    run: outer.run,
    path,
    oldPaths: oldPaths(options.given.aliases ?? [], declaration, outer),
    namePrefix: `${baseName(outer, declaration)}-`,
    chain,
    inherited,
  });
  if (!('outputs' in contents)) return contents;
  const entity: Entity = { kind: 'instance', label: type, path, name, type, inherited };
  return new Group(withSecrets(contents.outputs, options), { entity, children: [...contents.children, start.after] });
}

export async function instantiate(declaration: Declaration, options: Options, after: Tracked): Promise<Term> {
  const { type, path } = declaration;
  const { frame } = options;
  const { run, chain } = frame.scope;
  if (chain.includes(type))
    throw new InputError(`a Component may not contain itself: ${formatChain([...chain, type])}`);
  // With a range that could not be read, any version might be the wrong one.
  if (options.unread.includes('version')) return BROKEN;
  const { parsed, used } = await run.sources.component(type, options.given.version ?? '*');
  for (const problem of parsed.problems) run.problems.add({ ...problem, path });
  if (parsed.problems.length > 0) return BROKEN;
  run.components.set(`${type} ${used.range}`, used);
  const inputs = await checkInputs(parsed, declaration, frame);
  const component = { namespace: used.namespace, name: used.name };
  const { program, block } = parsed;
  return enclose(declaration, options, { after, component }, (scope) =>
    program === undefined ? run.work(() => evaluateBlock(block, inputs, scope)) : runCode(program, inputs, scope),
  );
}
