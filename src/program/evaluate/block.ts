import { COSTS } from '../limits.ts';
import type { Block } from '../syntax/block.ts';
import { evaluateEntry } from './entry.ts';
import { evaluate } from './expression.ts';
import type { Contents } from './instance.ts';
import type { Frame, Scope } from './run.ts';
import { BROKEN, known, type Pending, type Term } from './term.ts';

/** Starts every variable, resource and output. Each goes on as soon as the names that it uses have settled. */
export function evaluateBlock(block: Block, given: ReadonlyMap<string, Pending>, scope: Scope): Contents {
  const { run } = scope;
  run.spend(block.nodes * COSTS.node);
  const { namespace, name: stack } = run.sources.stack;
  const names = new Map(given);
  names.set('pulumi', known({ stack, project: namespace, organization: 'organization', cwd: '.', rootDirectory: '.' }));
  const frame: Frame = { scope, path: scope.path, resolve: (name) => names.get(name) ?? BROKEN };

  // Nothing starts before all names are in the map, and nothing calls into what it refers to: no stack grows.
  const start = (at: string[], task: () => Pending): Promise<Term> => run.start(frame, at, task);
  const define = (name: string, term: Pending): void => {
    if (!names.has(name)) names.set(name, block.cyclic.has(name) ? BROKEN : term);
  };

  for (const [name, variable] of block.variables) {
    define(
      name,
      start(['variables', name], () => evaluate(variable, frame)),
    );
  }
  const children: Pending[] = [];
  for (const [name, entry] of block.resources) {
    const child = start(['resources', name], () => evaluateEntry(entry, frame));
    define(name, child);
    children.push(child);
  }
  const outputs = new Map<string, Pending>();
  for (const [name, output] of block.outputs) {
    outputs.set(
      name,
      start(['outputs', name], () => evaluate(output, { ...frame, inOutputs: true })),
    );
  }
  return { outputs, children };
}
