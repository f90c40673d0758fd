import { STACKS } from '../../src/api/names.ts';
import type { ControllerProcess } from '../controller-process.ts';
import { eventually } from '../eventually.ts';
import type { World } from '../world.ts';
import { count, duration, median, megabytes, numbered, ratio, timed, type Figure } from './figures.ts';
import { installMemoryProvider, ITEM, type MemoryProvider } from './memory-provider.ts';
import { kubernetesWrites, usageOf } from './meters.ts';
import { Rig, type Settings } from './rig.ts';

/** Late sweeps may hold this much more memory than early ones, and still count as flat. */
const FLAT = 1.1;

/** Ten resources, of which one is read from the provider at each check. */
const SMALL_SPEC = {
  drift: { interval: '1s' },
  resources: {
    names: { type: 'random:RandomId', forEach: numbered('name', 9), properties: { byteLength: 8 } },
    item: { type: ITEM, properties: { text: '${names["name-0"].hex}' }, options: { dependsOn: ['${names}'] } },
  },
};

const largeSpec = (size: number): object => ({
  resources: { items: { type: ITEM, forEach: numbered('item', size), properties: { text: '${each.value}' } } },
});

const vpcSpec = (edit: string): object => ({
  resources: { vpc: { type: 'aws:ec2:Vpc', properties: { cidrBlock: '10.0.0.0/16', tags: { Edit: edit } } } },
});

interface Cost {
  cpuMs: number;
  bytes: number;
  residentBytes: number;
}

function withProvider<T>(settings: Settings, scenario: (rig: Rig, provider: MemoryProvider) => Promise<T>): Promise<T> {
  return Rig.use(settings, async (rig) => {
    const provider = await installMemoryProvider(rig.world);
    // Closing waits for the controller's connections, which end with the world.
    return scenario(rig, provider).finally(() => void provider.close());
  });
}

/** What a new controller spends on these Stacks. Its start and its first use of the providers are left out. */
async function costOf(rig: Rig, names: string[], spec: object): Promise<Cost> {
  const { kubectl } = rig.world;
  const controller = await rig.world.startController({ flags: ['--min-drift-interval=8760h'] });
  await rig.create(['warm-up'], SMALL_SPEC);
  await rig.world.stack('warm-up').delete();
  const [writesBefore, before] = [await kubernetesWrites(kubectl), await usageOf(controller)];
  await rig.create(names, spec);
  const { cpuMs, residentBytes } = await usageOf(controller);
  await controller.stop();
  const { bytes } = await kubernetesWrites(kubectl);
  return { cpuMs: cpuMs - before.cpuMs, bytes: bytes - writesBefore.bytes, residentBytes };
}

function growth(small: Cost, large: Cost): Figure {
  const [cpu, bytes] = [ratio(large.cpuMs, small.cpuMs, duration), ratio(large.bytes, small.bytes, megabytes)];
  return {
    value: Math.max(cpu.value, bytes.value),
    text: `CPU ${cpu.text}; bytes ${bytes.text}`,
    baseline: `${duration(small.cpuMs)}; ${megabytes(small.bytes)}`,
  };
}

/** From sending an edit to the arrival of its first call at the emulator. */
async function timeEdit(world: World, edit: string): Promise<number> {
  const first = world.proxy.hold(() => true);
  const ref = { resource: STACKS, namespace: 'default', name: 'edited' };
  const ms = await timed(() =>
    Promise.all([world.client.patch(ref, { spec: vpcSpec(edit) }, { type: 'merge' }), first.reached]),
  );
  first.release();
  await world.stack(ref.name).ready();
  return ms;
}

interface Sweeps {
  resident: number[];
  edits: number[];
  /** Of one sweep, on average. */
  cpuMs: number;
  ms: number;
}

/** Lets the controller check the fleet without a pause, and edits another Stack once in each sweep. */
async function sweep(
  world: World,
  controller: ControllerProcess,
  provider: MemoryProvider,
  size: Settings,
): Promise<Sweeps> {
  const [resident, edits]: [number[], number[]] = [[], []];
  const [readsBefore, before] = [provider.reads, await usageOf(controller)];
  const ms = await timed(async () => {
    for (let done = 1; done <= size.sweeps; done++) {
      edits.push(await timeEdit(world, `edit-${done}`));
      await eventually(() => provider.reads - readsBefore >= done * size.stacks, { interval: 50 });
      resident.push((await usageOf(controller)).residentBytes);
    }
  });
  const cpuMs = (await usageOf(controller)).cpuMs - before.cpuMs;
  const sweeps = (provider.reads - readsBefore) / size.stacks;
  return { resident, edits, cpuMs: cpuMs / sweeps, ms: ms / sweeps };
}

function memoryFigure(applied: Cost, { resident, cpuMs, ms }: Sweeps): Figure {
  const fifth = Math.max(1, Math.floor(resident.length / 5));
  const [early, late] = [median(resident.slice(fifth, 2 * fifth)), median(resident.slice(-fifth))];
  const value = Math.max(applied.residentBytes, ...resident);
  const course = `${megabytes(early)} early, ${megabytes(late)} late`;
  return {
    value,
    text: `${megabytes(value)} at most; ${course}; a sweep takes ${duration(ms)}, ${duration(cpuMs)} of CPU`,
    missed: late > early * FLAT ? 'not flat' : undefined,
  };
}

type Row = 'edit-latency' | 'fleet-memory' | 'fleet-growth';

export async function measureFleet(settings: Settings): Promise<Record<Row, Figure>> {
  const small = await withProvider(settings, (rig) => costOf(rig, numbered('stack', settings.stacks / 10), SMALL_SPEC));
  return withProvider(settings, async (rig, provider) => {
    const { world } = rig;
    const large = await costOf(rig, numbered('stack', settings.stacks), SMALL_SPEC);
    const controller = await world.startController({ flags: ['--min-drift-interval=1s'] });
    await rig.create(['edited'], { ...vpcSpec('none'), drift: { interval: '8760h' } });
    const sweeps = await sweep(world, controller, provider, settings);
    const slowest = Math.max(...sweeps.edits);
    return {
      'edit-latency': {
        value: slowest,
        text: `${duration(slowest)} at worst, median ${duration(median(sweeps.edits))} of ${count(sweeps.edits.length)}`,
      },
      'fleet-memory': memoryFigure(large, sweeps),
      'fleet-growth': growth(small, large),
    };
  });
}

export async function measureLargeStack(settings: Settings): Promise<Record<'stack-growth', Figure>> {
  const costAt = (size: number): Promise<Cost> =>
    withProvider(settings, (rig) => costOf(rig, ['large'], largeSpec(size)));
  return { 'stack-growth': growth(await costAt(settings.resources / 10), await costAt(settings.resources)) };
}
