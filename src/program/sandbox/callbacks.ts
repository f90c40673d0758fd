import type { Json } from '../../values/value.ts';
import type { GraphNode, Outcome } from './protocol.ts';
import { malformed, type Session } from './session.ts';

/** Runs `apply` callbacks. Those that fall due while the instance waits for its turn go together. */
export class Callbacks {
  #batch: { calls: [number, Json][]; outcomes: Promise<Map<number, Outcome> | undefined> } | undefined;

  constructor(
    private readonly session: Session,
    /** Takes the nodes that the callbacks made. */
    private readonly onNodes: (nodes: GraphNode[]) => void,
  ) {}

  /** Undefined if the run has already been told why there is no outcome. */
  async call(id: number, value: Json): Promise<Outcome | undefined> {
    const batch = (this.#batch ??= { calls: [], outcomes: this.#send() });
    batch.calls.push([id, value]);
    const outcomes = await batch.outcomes;
    if (outcomes && !outcomes.has(id)) throw malformed();
    return outcomes?.get(id);
  }

  async #send(): Promise<Map<number, Outcome> | undefined> {
    const reply = await this.session.send(() => {
      const calls = this.#batch?.calls ?? [];
      this.#batch = undefined;
      return { kind: 'apply', calls };
    });
    if (!reply) return undefined;
    this.onNodes(reply.nodes);
    return new Map(reply.outcomes);
  }
}
