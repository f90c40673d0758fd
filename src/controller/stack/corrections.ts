/** Corrections in a row that the next check finds undone, before they start to back off. */
const PATIENCE = 3;
const MOST_SKIPPED_INTERVALS = 32;

/** Notices when something else keeps undoing a correction, so that the two do not fight at every check. */
export class Corrections {
  private readonly streaks = new Map<string, { count: number; at: number }>();

  /** The paths to leave alone for now. */
  backedOff(intervalMs: number, now: number): Set<string> {
    const resting = [...this.streaks].filter(([, { count, at }]) => {
      const intervals = Math.min(2 ** (count - PATIENCE + 1), MOST_SKIPPED_INTERVALS);
      return count >= PATIENCE && now < at + intervals * intervalMs;
    });
    return new Set(resting.map(([path]) => path));
  }

  /** A check found these drifted, so every other correction has held. */
  checked(drifted: readonly { path: string }[]): void {
    const paths = new Set(drifted.map(({ path }) => path));
    for (const path of this.streaks.keys()) if (!paths.has(path)) this.streaks.delete(path);
  }

  corrected(path: string, now: number): void {
    this.streaks.set(path, { count: (this.streaks.get(path)?.count ?? 0) + 1, at: now });
  }

  reset(): void {
    this.streaks.clear();
  }
}
