import type { Stack } from '../../api/stack.ts';
import type { State } from '../../engine/state/state.ts';
import { digest } from '../../values/canonical.ts';
import { parseDuration } from '../../values/duration.ts';
import type { ControllerOptions } from '../options.ts';

const SHORTEST_INTERVAL_MS = 100;
const QUIET_MS = 150;
const LONGEST_GATHER_MS = 1500;

export function driftIntervalMs({ spec }: Stack, { minDriftIntervalMs }: ControllerOptions): number {
  return Math.max(parseDuration(spec.drift.interval) ?? 0, minDriftIntervalMs, SHORTEST_INTERVAL_MS);
}

/** Stacks that share credentials and region form a group, whose reads a provider can batch. */
export function driftGroup(state: State): string | undefined {
  const bindings = state
    .records()
    .flatMap(({ type, provider }) => (type.startsWith('aws:') ? `${provider.ref ?? ''} ${provider.location}` : []));
  return bindings.reduce<string | undefined>(
    (first, binding) => (first === undefined || binding < first ? binding : first),
    undefined,
  );
}

/** The next time on the group's grid. Its offset comes from the group, so the jitter is between groups. */
export function nextCheckAt(group: string, intervalMs: number, now: number): number {
  const offset = parseInt(digest(group, 10), 16) % intervalMs;
  // A check that would come right on the heels of this one waits for the next round.
  return (Math.floor((now + intervalMs / 10 - offset) / intervalMs) + 1) * intervalMs + offset;
}

/** Holds the checks of one group until no more come, so that they ask the cloud in the same instant. */
export class Gathering {
  private readonly groups = new Map<string, { released: Promise<void>; quiet: NodeJS.Timeout }>();

  join(group: string): Promise<void> {
    const gathering = this.groups.get(group);
    gathering?.quiet.refresh();
    if (gathering) return gathering.released;
    let resolve = (): void => undefined;
    const released = new Promise<void>((done) => (resolve = done));
    const release = (): void => {
      timers.forEach(clearTimeout);
      this.groups.delete(group);
      resolve();
    };
    const timers = [setTimeout(release, QUIET_MS), setTimeout(release, LONGEST_GATHER_MS)] as const;
    this.groups.set(group, { released, quiet: timers[0] });
    return released;
  }
}
