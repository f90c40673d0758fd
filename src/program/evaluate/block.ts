import { COSTS } from '../limits.ts';
import type { Block } from '../syntax/block.ts';
import { entityOf } from './entity.ts';
import { evaluateEntry } from './entry.ts';
import { evaluate } from './expression.ts';
import type { Contents } from './instance.ts';
import type { Frame, Scope } from './run.ts';
import { BLOCKED, BROKEN, derive, known, settleAll, type Pending, type Term, type Tracked } from './term.ts';

/** The frame in which these providers are the defaults. If one failed, nothing may fall back to another. */
async function withDefaults(frame: Frame, names: string[]): Promise<Frame | Tracked> {
  const { scope } = frame;
  const settled = await settleAll(names.map(frame.resolve));
  const after = derive(null, [scope.after, ...settled]);
  const providers = new Map(scope.inherited.providers);
  for (const { value } of settled) {
    const entity = entityOf(value);
    if (after.flaw || entity?.kind !== 'provider') return after.flaw === 'blocked' ? BLOCKED : BROKEN;
    providers.set(entity.package, entity.choice);
  }
  return { ...frame, scope: { ...scope, after, inherited: { ...scope.inherited, providers } } };
}

/** Starts every variable, resource and output. Each goes on as soon as the names that it uses have settled. */
export function evaluateBlock(block: Block, given: ReadonlyMap<string, Pending>, scope: Scope): Contents {
  const { run } = scope;
  run.spend(block.nodes * COSTS.node);
  const { namespace, name: stack } = run.sources.stack;
  const names = new Map(given);
  names.set('pulumi', known({ stack, project: namespace, organization: 'organization', cwd: '.', rootDirectory: '.' }));
  const frame: Frame = { scope, path: scope.path, resolve: (name) => names.get(name) ?? BROKEN };

  const { names: defaults, before } = block.defaultProviders;
  let defaulted: Promise<Frame | Tracked> | undefined;
  const afterDefaults = async (at: string[], task: (frame: Frame) => Pending): Promise<Term> => {
    const served = await (defaulted ??= withDefaults(frame, defaults));
    return 'scope' in served ? run.start(frame, at, () => task(served)) : served;
  };

  // Nothing starts before all names are in the map, and nothing calls into what it refers to: no stack grows.
  const start = (at: [section: string, name: string], task: (frame: Frame) => Pending): Promise<Term> => {
    const waits = defaults.length > 0 && (at[0] === 'outputs' || !before.has(at[1]));
    return run.start(frame, at, () => (waits ? afterDefaults(at, task) : task(frame)));
  };
  const define = (name: string, term: Pending): void => {
    if (!names.has(name)) names.set(name, block.cyclic.has(name) ? BROKEN : term);
  };

  for (const [name, variable] of block.variables) {
    define(
      name,
      start(['variables', name], (inner) => evaluate(variable, inner)),
    );
  }
  const children: Pending[] = [];
  for (const [name, entry] of block.resources) {
    const child = start(['resources', name], (inner) => evaluateEntry(entry, inner));
    define(name, child);
    children.push(child);
  }
  const outputs = new Map<string, Pending>();
  for (const [name, output] of block.outputs) {
    outputs.set(
      name,
      start(['outputs', name], (inner) => evaluate(output, { ...inner, inOutputs: true })),
    );
  }
  return { outputs, children };
}
