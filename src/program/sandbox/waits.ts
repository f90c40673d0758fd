import type { Encoded } from './protocol.ts';

/** The ids of the nodes that a value stands on. */
export function nodesIn(encoded: Encoded): number[] {
  if ('node' in encoded) return [encoded.node];
  if ('secret' in encoded) return nodesIn(encoded.secret);
  if ('list' in encoded) return encoded.list.flatMap(nodesIn);
  return 'map' in encoded ? encoded.map.flatMap(([, item]) => nodesIn(item)) : [];
}

/** Which node waits for which. Code can tie a knot that YAML cannot, and a run that entered one would never end. */
export class Waits {
  readonly #edges = new Map<number, number[]>();

  constructor(private readonly onStep: () => void) {}

  add(waiter: number, awaited: readonly number[]): void {
    const edges = this.#edges.get(waiter) ?? [];
    for (const each of awaited) edges.push(each);
    this.#edges.set(waiter, edges);
  }

  /** The nodes of a cycle that can be reached from one of `starts`. */
  cycleFrom(starts: readonly number[]): number[] | undefined {
    const cleared = new Set<number>();
    const open = new Set<number>();
    const trail = [{ id: NaN, rest: starts.values() }];
    for (let top = trail.at(-1); top; top = trail.at(-1)) {
      this.onStep();
      const { done, value: next } = top.rest.next();
      if (done) {
        trail.pop();
        open.delete(top.id);
        cleared.add(top.id);
      } else if (open.has(next)) {
        return [...open].slice([...open].indexOf(next));
      } else if (!cleared.has(next)) {
        open.add(next);
        trail.push({ id: next, rest: (this.#edges.get(next) ?? []).values() });
      }
    }
    return undefined;
  }
}
