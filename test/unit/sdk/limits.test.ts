import { expect, test } from 'vitest';
import { runCase } from './run-case.ts';

const TOO_LONG = 'the code ran longer than the limit of 5s';

test('an endless loop is stopped once for its whole Stack, and a Stack that waits for the cloud outlives it', async () => {
  let release = () => {};
  const spinning = new Promise<void>((resolve) => (release = resolve));
  // It is in the middle of its run, on the same worker, when the loop starts. It waits longer than the limit, too.
  let begin = () => {};
  const begun = new Promise<void>((resolve) => (begin = resolve));
  const patient = runCase('chain', {
    step: async ({ path }) => path !== 'it/b1' || (begin(), await spinning, true),
  });
  await begun;

  const forEach = Array.from({ length: 100 }, (_, index) => `k${index}`);
  const { errors } = await runCase('spins', { entry: { forEach } });
  expect(errors).toEqual([expect.stringMatching(`cases.ts:\\d+: ${TOO_LONG}`)]);
  release();
  expect(await patient).toMatchObject({ errors: [], outputs: { it: { last: 'id-it/b2!' } } });
});

test.concurrent.for(['backtracks', 'scans'])('a built-in that %s for ever is stopped', async (scenario, { expect }) => {
  expect((await runCase(scenario)).errors).toEqual([expect.stringContaining(TOO_LONG)]);
});

test('running out of memory is an error even if the code catches it', async () => {
  const { errors, paths } = await runCase('hoards');
  expect(errors).toEqual([expect.stringContaining('more memory than the limit of 64 MiB')]);
  expect(paths).toEqual(['vpc']);
});

test('the memory of one instance does not count against another', async () => {
  const { errors, outputs } = await runCase('holds', { entry: { forEach: ['a', 'b', 'c'] } });
  expect(errors).toEqual([]);
  expect(outputs.it).toEqual({ a: { size: 30e6 }, b: { size: 30e6 }, c: { size: 30e6 } });
});
