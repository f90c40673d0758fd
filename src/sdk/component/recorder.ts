import type { GraphNode, NodeBody, Thrown } from '../../program/sandbox/protocol.ts';

/** A misuse of the SDK. Its message quotes no value, so it can be shown even after the code has seen a secret. */
export class UsageError extends Error {}

const NOT_HERE =
  'resources and Outputs can be made only by the constructor of a Component that Plumbline runs; ' +
  'in a test, use runComponent from plumbline/testing';

const TOO_LATE =
  'a resource cannot be created inside apply, or after the constructor has returned: the plan must list every ' +
  'resource before any value is known. Create it in the constructor, and pass the Output as its property';

export function describeThrown(error: unknown): Thrown {
  if (!(error instanceof Error)) return { message: String(error), stack: '', safe: false };
  return { message: String(error.message), stack: String(error.stack), safe: error instanceof UsageError };
}

/** Notes what the code declares, for the controller to collect. */
export const recorder = {
  phase: 'outside' as 'outside' | 'constructing' | 'constructed',
  /** The path of the instance. */
  path: '',
  /** The class of the instance, until its constructor is reached. */
  rootClass: undefined as unknown,
  nextId: 0,
  nodes: [] as GraphNode[],
  callbacks: new Map<number, (value: never) => unknown>(),
  /** Kept beside being thrown: code that caught it would go on with a resource missing. */
  lateResource: undefined as UsageError | undefined,
};

export function record(body: NodeBody): number {
  if (recorder.phase === 'outside') throw new UsageError(NOT_HERE);
  if (recorder.phase === 'constructed' && 'name' in body) throw (recorder.lateResource = new UsageError(TOO_LATE));
  const id = recorder.nextId++;
  recorder.nodes.push({ ...body, id, stack: String(new Error().stack) });
  return id;
}
