import type { Json } from '../../values/value.ts';
import type { CodeBody } from '../code-component.ts';
import type { Run } from '../evaluate/run.ts';
import { BROKEN, derive, type Pending, type Tracked } from '../evaluate/term.ts';
import { Arguments } from './arguments.ts';
import { Bundle } from './bundle.ts';
import { Evaluation } from './evaluation.ts';
import { Graph } from './graph.ts';
import { Lane } from './lane.ts';
import { ROOT } from './protocol.ts';
import { Session } from './session.ts';

const PATH_PART = /([^/[\]]+)(?:\[("(?:[^"\\]|\\.)*"|[\w-]+)\])?/g;

const runs = new WeakMap<Run, { lane: Lane; bundles: Map<Json, Bundle> }>();

/** `sites-docs` for `web/sites[docs]`, which is fit to be a part of other names. */
function nameOf(path: string): string {
  const [, name = '', key] = [...path.matchAll(PATH_PART)].at(-1) ?? [];
  return key === undefined ? name : `${name}-${key.replace(/^"|"$/g, '').replace(/[^\w.-]+/g, '-')}`;
}

/**
 * Runs `spec.program` for one instance. `enter` runs a body in the instance's scope.
 * A Tracked says why the code did not run.
 */
export async function runProgram<T>(
  program: Json,
  inputs: ReadonlyMap<string, Pending>,
  run: Run,
  enter: (body: CodeBody) => Promise<T>,
): Promise<T | Tracked> {
  const shared = runs.get(run) ?? { lane: new Lane(run.sources.stack.namespace), bundles: new Map<Json, Bundle>() };
  runs.set(run, shared);
  let obstacle: Tracked | undefined;
  const contents = await enter(async (scope) => {
    const bundle = shared.bundles.get(program) ?? new Bundle(program);
    shared.bundles.set(program, bundle);
    const given = new Arguments();
    const args = await given.encode(inputs, bundle.inputs);
    const origin = derive(BROKEN.value, given.seen);
    const session = new Session(bundle, shared.lane);
    scope.onFinish(() => session.close());
    const firstId = ROOT + 1 + given.deferred.size;
    const { path } = scope;
    const reply = origin.flaw
      ? undefined
      : await session.send(() => ({ kind: 'construct', name: nameOf(path), path, args, firstId }));
    if (!reply) {
      obstacle = origin.flaw ? origin : BROKEN;
      return {};
    }
    const graph = new Graph(bundle, firstId, (cost) => run.spend(cost));
    return new Evaluation({ bundle, graph, session, scope, origin }, given.deferred).begin(reply);
  });
  return obstacle ?? contents;
}
