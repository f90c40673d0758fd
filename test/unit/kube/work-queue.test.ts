import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { WorkQueue, type Priority, type Slot } from '../../../src/kube/work-queue.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const advance = (ms = 5) => vi.advanceTimersByTimeAsync(ms);

/** A queue whose runs last until the test ends them. A key's group is its first letter. */
function manualQueue(concurrency: number) {
  const started: string[] = [];
  const errors: string[] = [];
  const runs = new Map<string, { slot: Slot; resolve: () => void; reject: (error: Error) => void }>();
  const queue = new WorkQueue({
    concurrency,
    groupOf: (key) => key.charAt(0),
    onError: (key) => errors.push(key),
    run: (key, slot) =>
      new Promise((resolve, reject) => {
        started.push(key);
        runs.set(key, { slot, resolve, reject });
      }),
  });
  const add = (keys: string, priority: Priority = 'urgent') => {
    for (const key of keys.split(' ')) queue.add(key, priority);
    return advance();
  };
  const finish = (key = started.at(-1) ?? '') => {
    runs.get(key)?.resolve();
    return advance();
  };
  return { queue, started, errors, runs, add, finish };
}

test('adds during a run make one more run, after it', async () => {
  const { queue, started, add, finish } = manualQueue(8);
  await add('a a');
  await add('a a');
  expect([started, queue.depth]).toEqual([['a'], 1]);
  await finish();
  await finish();
  expect([started, queue.depth]).toEqual([['a', 'a'], 0]);
});

test('urgent keys go first, groups take turns, and a key can be promoted but not demoted', async () => {
  const { started, add, finish } = manualQueue(1);
  await add('x');
  await add('c1 c2', 'background');
  await add('a1 a2 a3 b1 b2 c2');
  await add('a1', 'background');
  for (let i = 0; i < 7; i++) await finish();
  expect(started.join(' ')).toBe('x a1 b1 c2 a2 b2 a3 c1');
});

test('background work leaves slots for an edit, in its own group too', async () => {
  const { started, add } = manualQueue(4);
  await add('a1 a2 a3 a4 a5', 'background');
  expect(started).toEqual(['a1', 'a2']);
  await add('a9 b1');
  expect(started).toEqual(['a1', 'a2', 'a9', 'b1']);
});

test('an edit gets a head start on background work, and a stream of edits does not', async () => {
  const { started, add } = manualQueue(80);
  await add('a1');
  await add('b1 b2', 'background');
  expect(started).toEqual(['a1', 'b1']);
  await advance(500);
  await add('a2');
  await add('b3', 'background');
  expect(started).toEqual(['a1', 'b1', 'b2', 'a2', 'b3']);
});

test.each(['urgent', 'background'] as const)("a busy group leaves a slot for another's %s work", async (priority) => {
  const { started, add } = manualQueue(4);
  await add('a1 a2 a3 a4 a5');
  await add('b1 b2', priority);
  expect(started).toEqual(['a1', 'a2', 'a3', 'b1']);
});

test('a released slot is free once, while its key still runs alone', async () => {
  const { started, runs, add, finish } = manualQueue(1);
  await add('a b c');
  runs.get('a')?.slot.release();
  await add('a');
  expect(started).toEqual(['a', 'b']);
  await finish('a');
  expect(started).toEqual(['a', 'b']);
});

test('the earliest timer wins, and remove cancels it', async () => {
  const { queue, started, finish } = manualQueue(4);
  for (const ms of [500, 100, 900]) queue.addAfter('a', ms, 'urgent');
  queue.addAfter('b', 100, 'urgent');
  queue.addAfter('c', 2 ** 40, 'urgent');
  queue.remove('b');
  await advance(110);
  expect(started).toEqual(['a']);
  await finish();
  await advance(1000);
  expect(started).toEqual(['a']);
});

test('retries back off from half a second to five minutes, until forgotten', async () => {
  const { queue, started } = manualQueue(4);
  for (let failures = 0; failures < 12; failures++) {
    const share = queue.retry('a') / Math.min(500 * 2 ** failures, 300_000);
    expect(share >= 0.75 && share <= 1).toBe(true);
  }
  queue.forget('a');
  expect(queue.retry('a')).toBeLessThanOrEqual(500);
  await advance(510);
  expect(started).toEqual(['a']);
});

test('a failed run is reported and frees its slot; stop waits for what runs and starts nothing', async () => {
  const { queue, started, errors, runs, add, finish } = manualQueue(1);
  await add('a b c');
  runs.get('a')?.reject(new Error('failed'));
  await advance();
  const stopped = vi.fn();
  void queue.stop().then(stopped);
  await add('d');
  expect(stopped).not.toHaveBeenCalled();
  await finish('b');
  expect([started, errors, stopped.mock.calls.length]).toEqual([['a', 'b'], ['a'], 1]);
});
