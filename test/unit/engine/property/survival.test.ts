import fc from 'fast-check';
import { afterAll, beforeAll, test, vi } from 'vitest';
import { scenario } from './model.ts';
import { Simulation } from './simulation.ts';

const RUNS = Number(process.env.PLUMBLINE_PROPERTY_RUNS ?? 300);
const SEED = Number(process.env.PLUMBLINE_PROPERTY_SEED ?? 1);

const ids = vi.hoisted(() => ({ drawn: 0 }));

// A seed replays only if instance ids, retry jitter and the program's time slices are the same each time.
vi.mock('node:crypto', async (original) => {
  const crypto = await original<typeof import('node:crypto')>();
  const randomBytes = (size: number) => crypto.createHash('sha256').update(`${ids.drawn++}`).digest().subarray(0, size);
  return { ...crypto, randomBytes };
});
const real = { random: Math.random, performance };
beforeAll(() => {
  Math.random = () => 0.5;
  vi.stubGlobal('performance', { now: () => 0 });
});
afterAll(() => {
  Math.random = real.random;
  vi.unstubAllGlobals();
});

test('any program survives any edits, faults, crashes and a second controller', { timeout: 0 }, async () => {
  const survives = fc.asyncProperty(scenario, async (drawn) => {
    ids.drawn = 0;
    const simulation = new Simulation(drawn);
    await simulation.play().catch((error: unknown) => {
      throw new Error(`the story:\n${simulation.log.join('\n')}`, { cause: error });
    });
  });
  await fc.assert(survives, { numRuns: RUNS, seed: SEED, unbiased: true });
});
