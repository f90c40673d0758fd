import type { Problem } from '../values/problem.ts';
import { LIMITS } from './limits.ts';

export type At = Problem['at'];

function byPlace(a: Problem, b: Problem): number {
  const [left, right] = [a, b].map(({ component, at, message }) => [component?.name ?? '', ...at, message].join('\0'));
  return (left ?? '') < (right ?? '') ? -1 : 1;
}

/** Keeps one problem for each place and cause, however many loop elements or instances share it. */
export class ProblemList {
  readonly #problems = new Map<string, Problem>();
  #cut = false;

  get count(): number {
    return this.#problems.size;
  }

  get full(): boolean {
    return this.count >= LIMITS.problems;
  }

  add(problem: Problem): void {
    const key = JSON.stringify([problem.component, problem.at, problem.message]);
    const earlier = this.#problems.get(key);
    if (!earlier && this.full) this.#cut = true;
    // Whichever element failed first, the same one is named, so that a status does not change between runs.
    else if (!earlier || (problem.path ?? '') < (earlier.path ?? '')) this.#problems.set(key, problem);
  }

  toArray(): Problem[] {
    const problems = [...this.#problems.values()].sort(byPlace);
    return this.#cut ? [...problems, { at: [], message: `only ${LIMITS.problems} problems are listed` }] : problems;
  }
}
