import { InputError } from '../../values/problem.ts';
import { COSTS } from '../limits.ts';
import { located, type Bundle } from './bundle.ts';
import { ROOT, type Encoded, type GraphNode } from './protocol.ts';
import { malformed } from './session.ts';
import { nodesIn, Waits } from './waits.ts';

export type Child = Extract<GraphNode, { kind: 'resource' | 'component' }>;

const NODE_COST = 10 * COSTS.node;

function operandsOf(node: GraphNode): Encoded[] {
  if (node.kind === 'apply') return [node.of];
  if (node.kind === 'component') return [node.options];
  return [node.options, node.kind === 'lookup' ? node.arguments : node.properties];
}

/** A component has two moments: it is entered, before its children, and is complete, after them. */
function entryOf(component: number): number {
  return -component - 1;
}

/** The nodes that one instance's code has made, checked so that each can be evaluated. */
export class Graph {
  readonly #nodes = new Map<number, GraphNode>();
  readonly #children = new Map<number, Child[]>([[ROOT, []]]);
  readonly #waits = new Waits(() => this.spend(1));

  constructor(
    private readonly bundle: Bundle,
    /** The id that the next node must have. */
    private nextId: number,
    private readonly spend: (cost: number) => void,
  ) {}

  childrenOf(component: number): readonly Child[] {
    return this.#children.get(component) ?? [];
  }

  /** `late`: the constructor has returned, so there can be no further children. */
  add(nodes: readonly GraphNode[], late: boolean): void {
    for (const node of nodes) {
      this.spend(NODE_COST);
      const awaited = this.check({ list: operandsOf(node) });
      if (node.id !== this.nextId++) throw malformed();
      this.#nodes.set(node.id, node);
      const start = node.kind === 'component' ? entryOf(node.id) : node.id;
      this.#waits.add(start, awaited);
      if (node.kind === 'apply') continue;
      const siblings = this.#children.get(node.scope);
      if (!siblings || (late && node.kind !== 'lookup')) throw malformed();
      this.#waits.add(start, [entryOf(node.scope)]);
      if (node.kind === 'lookup') continue;
      siblings.push(node);
      this.#waits.add(node.scope, [node.id]);
      if (node.kind !== 'component') continue;
      this.#children.set(node.id, []);
      this.#waits.add(node.id, [entryOf(node.id)]);
    }
    if (!late) this.#refuseCycle(nodes.map(({ id }) => id));
  }

  /** Notes what an `apply` callback returned, which may be Outputs again. */
  link(apply: number, result: Encoded): void {
    const awaited = this.check(result);
    this.#waits.add(apply, awaited);
    this.#refuseCycle(awaited);
  }

  /** Gives the nodes in a value. Each has to exist by now. */
  check(encoded: Encoded): number[] {
    const ids = nodesIn(encoded);
    if (ids.some((id) => id <= ROOT || id >= this.nextId)) throw malformed();
    return ids;
  }

  #refuseCycle(starts: readonly number[]): void {
    const cycle = this.#waits.cycleFrom(starts)?.flatMap((id) => this.#nodes.get(id) ?? []);
    if (!cycle) return;
    const names = cycle.map((node) => ('name' in node ? node.name : node.kind));
    const source = this.bundle.locate((cycle.find(({ kind }) => kind === 'apply') ?? cycle[0])?.stack ?? '');
    throw new InputError(located(source, `these wait for each other: ${[...names, names[0]].join(' -> ')}`));
  }
}
