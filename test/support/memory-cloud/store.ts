import { decodeState, encodeEntry, entryName, type Sealer } from '../../../src/engine/state/codec.ts';
import type { StateSink } from '../../../src/engine/state/journal.ts';
import type { State } from '../../../src/engine/state/state.ts';
import type { Json } from '../../../src/values/value.ts';
import type { Process } from './cloud.ts';

/** Hides a secret from a search for its text, which is all that a test needs. */
export const sealer: Sealer = {
  seal: (content) => Buffer.from(JSON.stringify(content)).toString('hex'),
  open: (sealed) => JSON.parse(Buffer.from(sealed, 'hex').toString()) as Json,
};

export class WriteFailed extends Error {}

/** Holds one Stack's state as text, and writes it by compare-and-swap. */
export class Store {
  readonly entries = new Map<string, string>();
  revision = 0;
  /** Reads the whole state back after each write, which fails unless it is well formed. */
  verifies = true;
  intercept: () => 'crashBefore' | 'crashAfter' | undefined = () => undefined;
  onWrite: (state: State) => void = () => undefined;

  read(opener = sealer) {
    return decodeState(
      [...this.entries].map(([name, text]) => [name, JSON.parse(text) as Json]),
      opener,
    );
  }

  text() {
    return [...this.entries].flat().join('\n');
  }

  /** A sink for a state that was read just now. */
  sink(process: Process): StateSink {
    let revision = this.revision;
    return {
      write: async (state) => {
        const changes = state.takeChanges().map((key) => [entryName(key), encodeEntry(state, key, sealer)] as const);
        await Promise.resolve();
        const crash = this.intercept();
        if (crash === 'crashBefore') process.kill();
        if (process.dead) throw new WriteFailed('killed');
        if (revision !== this.revision) throw new WriteFailed('conflict');
        revision = ++this.revision;
        for (const [name, stored] of changes) {
          if (stored === undefined) this.entries.delete(name);
          else this.entries.set(name, JSON.stringify(stored));
        }
        if (this.verifies) this.onWrite(this.read());
        if (crash === undefined) return;
        process.kill();
        throw new WriteFailed('killed');
      },
    };
  }
}
