import { InputError } from '../../values/problem.ts';
import { hasSecret, hasUnknown, isMap, own } from '../../values/value.ts';
import { isList, isTracked, membersOf, notKnownYet } from '../evaluate/access.ts';
import { opened, plain } from '../evaluate/plain.ts';
import { Group, settle, type Pending, type Tracked } from '../evaluate/term.ts';
import { ROOT, type Delivery, type Encoded } from './protocol.ts';

const CURE = 'or give it the type Input<T> in the Component';

/** Turns an instance's inputs into the `args` of its constructor. */
export class Arguments {
  /** The parts that the code gets as Outputs, by their id. */
  readonly deferred = new Map<number, Pending>();
  /** The parts that the code sees as they are. Anything that it declares may have come from them. */
  readonly seen: Tracked[] = [];

  async encode(inputs: ReadonlyMap<string, Pending>, deliveries: Record<string, Delivery>): Promise<Encoded> {
    const map: [string, Encoded][] = [];
    for (const [name, input] of inputs) {
      try {
        map.push([name, await this.#deliver(input, own(deliveries, name) ?? 'optional')]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`the input ${name} ${error.message}; pass another value, ${CURE}`, error);
      }
    }
    return { map };
  }

  async #deliver(given: Pending, delivery: Delivery): Promise<Encoded> {
    if (delivery === 'output') return this.#defer(given);
    if (delivery === 'optional') {
      // What comes from a resource is an Output even if absent, so that the plan and the apply take the same branch.
      const { value, dependencies } = await settle(given);
      return opened(value) === null && dependencies.size === 0 ? { value: null } : this.#defer(given);
    }
    const term = await given;
    const members = membersOf(term);
    if (!isMap(delivery) || isTracked(members)) return this.#reveal(await settle(term));
    if (!(term instanceof Group)) {
      if (!isList(members) && 'items' in delivery && opened(term.value) !== term.value) return this.#reveal(term);
      this.seen.push({ ...term, value: null });
    }
    const entries: [string, Encoded][] = [];
    // Sorted, since the order of keys never matters.
    const sorted = isList(members) ? [...members.entries()] : [...members].sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [key, member] of sorted) {
      const inner = 'items' in delivery ? delivery.items : own(delivery.properties, String(key));
      entries.push([String(key), await this.#deliver(member, inner ?? 'plain')]);
    }
    return isList(members) ? { list: entries.map(([, item]) => item) } : { map: entries };
  }

  #defer(given: Pending): Encoded {
    const node = ROOT + 1 + this.deferred.size;
    this.deferred.set(node, given);
    return { node, keys: [] };
  }

  #reveal(tracked: Tracked): Encoded {
    this.seen.push(tracked);
    if (tracked.flaw) return { value: null };
    const value = plain(tracked.value);
    if (opened(value) === null) return { value: null };
    if (hasSecret(value)) throw new InputError('may not be secret, since the code gets it as a plain value');
    if (hasUnknown(value)) throw notKnownYet(tracked);
    return { value };
  }
}
