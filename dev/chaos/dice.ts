import { seededRandom } from '../fault-proxy/faults.ts';

/** Random choices that the same seed repeats. */
export class Dice {
  private throws = 0;

  constructor(private readonly seed: unknown) {}

  /** A whole number from 0 up to, and without, `limit`. */
  below(limit: number): number {
    return Math.floor(seededRandom(this.seed, this.throws++) * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }
}
