import { readFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';

const STORED = 'run.state.put({ ...pending, writtenAt: run.seconds })';
const NOT_STORED = '({ ...pending, writtenAt: run.seconds })';

/** Builds a controller that sends a create without having stored its intent, to show that a chaos run can fail. */
export const withoutStoredIntent: Plugin = {
  name: 'without-stored-intent',
  setup(bundler) {
    let patched = false;
    bundler.onLoad({ filter: /src\/engine\/apply\/create\.ts$/ }, async ({ path }) => {
      const parts = (await readFile(path, 'utf8')).split(STORED);
      patched = parts.length === 2;
      return { contents: parts.join(NOT_STORED), loader: 'ts' };
    });
    bundler.onEnd(() => {
      const text = `src/engine/apply/create.ts must hold "${STORED}" exactly once; adapt dev/chaos/sabotage.ts.`;
      return { errors: patched ? [] : [{ text }] };
    });
  },
};
