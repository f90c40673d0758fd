import { setImmediate } from 'node:timers/promises';
import type { State } from './state.ts';

export interface StateSink {
  /**
   * Takes the state's changes, in one synchronous go, and stores them whole or not at all.
   * Rejects if anyone else wrote since the state was loaded.
   */
  write(state: State): Promise<void>;
}

const SOON_MS = 1000;

/** Makes changes durable. All who ask while a write is under way share the next one. */
export class Journal {
  private latest: Promise<void> = Promise.resolve();
  private queued = false;
  private soon: NodeJS.Timeout | undefined;
  /** After a failed write, memory and store may differ, so nothing more is written. */
  failure: Error | undefined;

  constructor(
    private readonly state: State,
    private readonly sink: StateSink,
  ) {}

  /** Resolves once every change made so far is stored. */
  flush(): Promise<void> {
    clearTimeout(this.soon);
    this.soon = undefined;
    if (!this.queued && this.state.hasChanges) {
      this.queued = true;
      this.latest = this.latest.then(() => this.write());
    }
    return this.latest;
  }

  /** Stores without waiting. A failure surfaces in the next flush. */
  save(): void {
    this.flush().catch(() => undefined);
  }

  /** For a change that no call waits for: it mostly gets to share the write of the next intent. */
  saveSoon(): void {
    this.soon ??= setTimeout(() => this.save(), SOON_MS);
  }

  /** Waits for the writes that were asked for. */
  idle(): Promise<void> {
    return this.soon ? this.flush() : this.latest;
  }

  private async write(): Promise<void> {
    // The steps that a finished one sets off get to add their intents to the same write.
    await setImmediate();
    this.queued = false;
    try {
      if (this.state.hasChanges) await this.sink.write(this.state);
    } catch (error) {
      this.failure = error instanceof Error ? error : new Error(String(error));
      throw this.failure;
    }
  }
}
