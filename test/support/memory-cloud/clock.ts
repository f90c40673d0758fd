import type { Clock } from '../../../src/engine/environment.ts';

/** Jumps to the next sleeper's time at each turn of the event loop, so that waiting costs nothing. */
export class VirtualClock implements Clock {
  private time = Date.UTC(2030, 0, 1);
  private readonly sleepers = new Set<{ until: number; wake: () => void }>();
  private ticking = false;

  now() {
    return this.time;
  }

  advance(ms: number) {
    this.time += ms;
  }

  sleep(ms: number, signal?: AbortSignal) {
    return new Promise<void>((resolve, reject) => {
      this.sleepers.add({
        until: this.time + ms,
        wake: () => (signal?.aborted ? reject(new Error('aborted')) : resolve()),
      });
      this.schedule();
    });
  }

  private schedule() {
    if (this.ticking || this.sleepers.size === 0) return;
    this.ticking = true;
    setImmediate(() => {
      this.ticking = false;
      const sleepers = [...this.sleepers];
      this.time = Math.max(
        this.time,
        sleepers.reduce((first, { until }) => Math.min(first, until), Infinity),
      );
      for (const sleeper of sleepers.filter(({ until }) => until <= this.time)) {
        this.sleepers.delete(sleeper);
        sleeper.wake();
      }
      this.schedule();
    });
  }
}
