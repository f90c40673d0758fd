import { GUEST_GLOBAL, ROOT } from '../../program/sandbox/protocol.ts';
import type { Encoded, Guest, Outcome, Reply, Request } from '../../program/sandbox/protocol.ts';
import { encode, encodeEntries } from './encode.ts';
import { isOutput, outputOf } from './output.ts';
import { describeThrown, recorder, UsageError } from './recorder.ts';
import { unhandledRejections } from './rejections.ts';
import { registeredOutputs } from './resource.ts';

type ComponentClass = new (name: string, args: unknown, opts: object) => object;

const UNSETTLED = 'the promise never settles; a Component has no timers, files or network to wait for';

function objectOf(entries: [string, unknown][]): object {
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** What is absent is `null` to the controller, and `undefined` to TypeScript. */
function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  if (Array.isArray(value)) return value.map(revive);
  return objectOf(Object.entries(value).map(([key, item]) => [key, revive(item)]));
}

function decode(encoded: Encoded): unknown {
  if ('value' in encoded) return revive(encoded.value);
  if ('list' in encoded) return encoded.list.map(decode);
  return 'map' in encoded ? objectOf(encoded.map.map(([key, item]) => [key, decode(item)])) : outputOf(encoded);
}

function construct(component: ComponentClass, request: Extract<Request, { kind: 'construct' }>): Encoded {
  Object.assign(recorder, { phase: 'constructing', path: request.path, nextId: request.firstId, rootClass: component });
  const instance = new component(request.name, decode(request.args), {});
  recorder.phase = 'constructed';
  const fields = Object.entries(instance).filter(([, field]) => isOutput(field));
  return { map: encodeEntries(registeredOutputs.get(instance) ?? Object.fromEntries(fields)) };
}

/** The entry point of a built Component: answers the sandbox's requests with instances of `component`. */
export function expose(component: ComponentClass): void {
  const outcomes = new Map<number, Outcome | undefined>();

  async function call(id: number, value: unknown): Promise<void> {
    outcomes.set(id, undefined);
    try {
      const result = recorder.callbacks.get(id)?.(revive(value) as never);
      outcomes.set(id, { value: encode(result instanceof Promise ? await result : result) });
    } catch (error) {
      outcomes.set(id, { error: describeThrown(error) });
    }
  }

  const guest: Guest = {
    handle(json) {
      const request = JSON.parse(json) as Request;
      if (request.kind === 'construct') outcomes.set(ROOT, { value: construct(component, request) });
      else for (const [id, value] of request.calls) void call(id, value);
    },
    collect() {
      const fatal = [...(recorder.lateResource ? [recorder.lateResource] : []), ...unhandledRejections()];
      const failure = (): Outcome => ({
        error: describeThrown(fatal.length > 0 ? fatal[0] : new UsageError(UNSETTLED)),
      });
      const reply: Reply = {
        nodes: recorder.nodes.splice(0),
        outcomes: [...outcomes].map(([id, outcome]) => [id, outcome && fatal.length === 0 ? outcome : failure()]),
      };
      outcomes.clear();
      return JSON.stringify(reply);
    },
  };
  Object.assign(globalThis, { [GUEST_GLOBAL]: guest });
}
