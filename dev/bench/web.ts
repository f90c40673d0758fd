import { throwawayFolder } from '../cleanup.ts';
import { repositoryPath } from '../paths.ts';
import { cleanEnvironment, run } from '../process.ts';
import { Baseline } from './baseline.ts';
import { count, duration, median, numbered, ratio, timed, type Figure } from './figures.ts';
import { Rig, type Settings } from './rig.ts';
import { WEB_SPEC } from './specs.ts';

const LATENCY_MS = 50;

/** The two take turns, so that a change in the machine's load hits both. */
async function compare(
  repeats: number,
  measured: (name: string) => Promise<unknown>,
  baseline: () => Promise<unknown>,
): Promise<Figure> {
  const [ours, theirs]: [number[], number[]] = [[], []];
  for (const name of numbered('round', repeats)) {
    theirs.push(await timed(baseline));
    ours.push(await timed(() => measured(name)));
  }
  return ratio(median(ours), median(theirs), duration);
}

async function measurePreview({ executable, repeats }: Settings, kubeconfig: string): Promise<Figure> {
  const home = await throwawayFolder('preview');
  const env = cleanEnvironment(home.path, { KUBECONFIG: kubeconfig });
  const node = (...args: string[]): Promise<string> => run(process.execPath, args, { env });
  const preview = (): Promise<string> => node(executable, 'preview', '-f', repositoryPath('examples/web/stack.yaml'));
  const figure = await compare(3 * repeats, preview, () => node('-e', '0'));
  await home.remove();
  return figure;
}

export function measureWeb(settings: Settings): Promise<Record<'web-time' | 'preview' | 'state-size', Figure>> {
  return Rig.use(settings, async (rig) => {
    const { world } = rig;
    const baseline = new Baseline(world.proxy.endpoint);
    await world.startController();
    world.proxy.latency = LATENCY_MS;
    await baseline.createWeb();
    const first = await timed(() => rig.create(['web'], WEB_SPEC));
    const time = await compare(
      settings.repeats,
      (name) => rig.create([name], WEB_SPEC),
      () => baseline.createWeb(),
    );
    const { state } = await world.stack('web').status();
    const bytes = Buffer.byteLength(JSON.stringify(state));
    return {
      'web-time': { ...time, text: `${time.text} (a new process's first: ${duration(first)})` },
      preview: await measurePreview(settings, world.cluster.kubeconfig),
      'state-size': { value: bytes, text: `${count(bytes)} bytes` },
    };
  });
}
