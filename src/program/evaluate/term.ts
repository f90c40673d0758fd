import { put, UNKNOWN, type Value, type ValueMap } from '../../values/value.ts';
import { NO_DEPENDENCIES, union, type Dependencies } from './dependencies.ts';
import { asEntity, type Entity } from './entity.ts';
import { measure } from './plain.ts';

/** A value, with the paths of the goals that it came from. */
export interface Tracked {
  value: Value;
  dependencies: Dependencies;
  /**
   * Why a part is unknown. `broken`: a problem was reported, and needs no second report.
   * `blocked`: a step did not run, so nothing that uses this value may be registered.
   */
  flaw?: 'broken' | 'blocked' | undefined;
}

export type Term = Tracked | Group;
export type Pending = Term | Promise<Term>;

export const BROKEN: Tracked = { value: UNKNOWN, dependencies: NO_DEPENDENCIES, flaw: 'broken' };
export const BLOCKED: Tracked = { value: UNKNOWN, dependencies: NO_DEPENDENCIES, flaw: 'blocked' };

export function known(value: Value): Tracked {
  return { value, dependencies: NO_DEPENDENCIES };
}

/** Gives a value the dependencies and flaws of its sources. Secrecy and unknowns are the caller's to carry over. */
export function derive(value: Value, sources: readonly Tracked[]): Tracked {
  let flaw: Tracked['flaw'];
  for (const source of sources) if (flaw !== 'blocked') flaw = source.flaw ?? flaw;
  return { value, dependencies: union(sources.map((source) => source.dependencies)), flaw };
}

/** A list or map whose members settle one by one, so that whoever uses one waits for, and depends on, that one only. */
export class Group {
  #settled: Promise<Tracked> | undefined;

  constructor(
    readonly members: readonly Pending[] | ReadonlyMap<string, Pending>,
    /** Set for a component instance, whose members are its outputs. As a whole it depends on all its children. */
    readonly instance?: { entity: Entity; children: readonly Pending[] },
  ) {}

  settle(): Promise<Tracked> {
    return (this.#settled ??= this.#gather());
  }

  async #gather(): Promise<Tracked> {
    const parts = await settleAll([...this.members.values()]);
    const children = this.instance ? await settleAll(this.instance.children) : [];
    let value: Value = parts.map((part) => part.value);
    if (!Array.isArray(this.members)) {
      const map: ValueMap = {};
      for (const [index, key] of [...this.members.keys()].entries()) put(map, String(key), value[index] ?? null);
      value = this.instance ? asEntity(map, this.instance.entity) : map;
    }
    // Measured level by level, so that a long chain of nested values cannot overflow the stack later.
    measure(value);
    return derive(value, [...parts, ...children]);
  }
}

/** Waits for all of a term. */
export async function settle(pending: Pending): Promise<Tracked> {
  const term = await pending;
  return term instanceof Group ? term.settle() : term;
}

export function settleAll(pendings: readonly Pending[]): Promise<Tracked[]> {
  return Promise.all(pendings.map(settle));
}
