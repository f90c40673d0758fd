import type { ControllerProcess } from '../controller-process.ts';
import { eventually } from '../eventually.ts';
import type { Call } from '../fault-proxy/index.ts';
import type { World } from '../world.ts';
import { Baseline } from './baseline.ts';
import { count, duration, megabytes, numbered, ratio, timed, type Figure } from './figures.ts';
import { kubernetesWrites, usageOf } from './meters.ts';
import { Rig, type Settings } from './rig.ts';
import { NETWORK_SPEC } from './specs.ts';

const CHECKS = 3;

async function callsDuring({ proxy }: World, work: () => Promise<unknown>): Promise<Call[]> {
  proxy.reset();
  await work();
  return [...proxy.calls];
}

async function untilReconciled(controller: ControllerProcess, times: number): Promise<void> {
  await eventually(async () => (await usageOf(controller)).reconciles >= times, { timeout: 300_000 });
}

function callFigure(calls: Call[], baseline: Call[]): Figure {
  const writes = calls.filter((call) => call.write).length;
  return {
    value: calls.length,
    text: `${count(calls.length)}, ${writes} of them writes`,
    baseline: count(baseline.length),
  };
}

/** The emulator slows down as it fills, and its first call after a reset loads its data. */
async function emptyCloud({ moto }: World): Promise<void> {
  await moto.reset();
  await new Baseline(moto.endpoint).createNetwork();
}

async function measureBaseline(world: World, names: string[]): Promise<{ ms: number; one: Call[]; check: Call[] }> {
  const baseline = new Baseline(world.proxy.endpoint);
  await emptyCloud(world);
  const one = await callsDuring(world, () => baseline.createNetwork());
  const creating = Promise.all(names.map(() => baseline.createNetwork()));
  const ms = await timed(() => creating);
  return { ms, one, check: await callsDuring(world, async () => baseline.checkNetworks(await creating)) };
}

type Row = 'create-calls' | 'check-calls' | 'quiet-writes' | 'networks-time' | 'networks-memory';

export function measureNetworks(settings: Settings): Promise<Record<Row, Figure>> {
  return Rig.use(settings, async (rig) => {
    const { world } = rig;
    const names = numbered('network', settings.networks);
    const spec = { ...NETWORK_SPEC, drift: { interval: '5s' } };
    const baseline = await measureBaseline(world, names);
    const unscheduled = { flags: ['--min-drift-interval=8760h'] };

    await emptyCloud(world);
    const atStart = await kubernetesWrites(world.kubectl);
    let controller = await world.startController(unscheduled);
    const one = await callsDuring(world, () => rig.create(['alone'], spec));
    await world.stack('alone').delete();
    const ms = await timed(() => rig.create(names, spec));
    const applied = await usageOf(controller);
    await controller.stop();

    const before = await kubernetesWrites(world.kubectl);
    const check = await callsDuring(world, async () => {
      controller = await world.startController(unscheduled);
      await untilReconciled(controller, names.length);
      await controller.stop();
    });
    controller = await world.startController();
    await untilReconciled(controller, CHECKS * names.length);
    const checking = await usageOf(controller);
    await controller.stop();
    const writes = (await kubernetesWrites(world.kubectl)).requests - before.requests;

    return {
      'create-calls': callFigure(one, baseline.one),
      'check-calls': {
        ...callFigure(check, baseline.check),
        missed: check.some((call) => call.write) ? 'some were writes' : undefined,
      },
      'quiet-writes': {
        value: writes,
        text: `${count(writes)}, against ${count(before.requests - atStart.requests)} to apply them`,
      },
      'networks-time': ratio(ms, baseline.ms, duration),
      'networks-memory': {
        value: Math.max(applied.residentBytes, checking.residentBytes),
        text: `${megabytes(applied.residentBytes)} after applying, ${megabytes(checking.residentBytes)} checking`,
      },
    };
  });
}
