import { expect, onTestFinished, test, vi } from 'vitest';
import { Thread } from '../../../src/program/sandbox/thread.ts';
import { runCase } from './run-case.ts';

// Only this thread can stop `scans`, so with an hour's patience here it runs for as long as the test does.
vi.mock('../../../src/program/sandbox/limits.ts', () => ({ SANDBOX_LIMITS: { instanceMs: 3.6e6, runMs: 3.6e6 } }));

test('a Stack goes on while another occupies its worker', async () => {
  const runs = vi.spyOn(Thread.prototype, 'run');
  onTestFinished(() => new Set(runs.mock.contexts as Thread[]).forEach((thread) => thread.end()));
  let stopped = false;

  const { outputs } = await runCase('chain', {
    async step({ path }) {
      if (path !== 'it/b1') return true;
      const before = runs.mock.calls.length;
      void runCase('scans').finally(() => (stopped = true));
      await vi.waitUntil(() => runs.mock.calls.length > before, { timeout: 60_000 });
      return true;
    },
  });

  expect(outputs.it).toEqual({ last: 'id-it/b2!' });
  expect(stopped).toBe(false);
  expect(new Set(runs.mock.contexts).size).toBe(2);
});
