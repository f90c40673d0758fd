import { Option, type Command } from 'commander';
import { DEFAULT_NAMESPACE, DEFAULT_SHARD } from '../../api/names.ts';
import type { ControllerOptions } from '../../controller/options.ts';
import { InputError } from '../../values/problem.ts';
import { duration, label, refuse } from '../flags.ts';

type Flags = Omit<ControllerOptions, 'minDriftIntervalMs' | 'watchNamespaces' | 'observeOnly' | 'leaderElect'> & {
  minDriftInterval: number;
  watchNamespace?: string[];
  observeOnly?: boolean;
  leaderElect?: boolean;
  kubeconfig?: string;
  context?: string;
};

function address(text: string): Flags['metricsAddress'] {
  const [, host, port] = /^\[?(.*?)\]?:(\d{1,5})$/.exec(text) ?? [];
  return port !== undefined && Number(port) < 65536
    ? { host: host || undefined, port: Number(port) }
    : refuse('Write it as host:port, or :port.');
}

const count = (text: string): number =>
  /^[1-9]\d{0,3}$/.test(text) ? Number(text) : refuse('Use a number from 1 to 9999.');
const namespaces = (text: string, before: string[] = []): string[] => [
  ...before,
  ...text
    .split(',')
    .filter(Boolean)
    .map((name) => label(name.trim())),
];
const truth = (text: string): boolean =>
  /^(true|1)$/i.test(text) ? true : /^(false|0|)$/i.test(text) ? false : refuse('Use true or false.');

/** Every flag is also a variable: `--log-level` is PLUMBLINE_LOG_LEVEL. */
function flag(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`PLUMBLINE_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

const toggle = (name: string, description: string): Option =>
  flag(`${name} [boolean]`, description).argParser(truth).preset('true');

async function run({ minDriftInterval, watchNamespace = [], kubeconfig, context, ...flags }: Flags): Promise<void> {
  if (flags.installation.trim() === '') throw new InputError('--installation must not be empty');
  const shutdown = new AbortController();
  for (const signal of ['SIGTERM', 'SIGINT'] as const) process.once(signal, () => shutdown.abort());
  const [{ connectKube }, { runController }] = await Promise.all([
    import('../../kube/connect.ts'),
    import('../../controller/controller.ts'),
  ]);
  const { client } = await connectKube({ kubeconfig, context });
  const options = {
    observeOnly: false,
    leaderElect: false,
    ...flags,
    minDriftIntervalMs: minDriftInterval,
    watchNamespaces: watchNamespace,
  };
  await runController(client, options, shutdown.signal);
  // Idle connections and timers of cloud clients would keep the process alive.
  process.exit(0);
}

export function registerController(program: Command): void {
  const options = [
    flag('--namespace <name>', "the controller's own namespace, for state, keys and shared Providers")
      .argParser(label)
      .default(DEFAULT_NAMESPACE),
    flag('--metrics-address <host:port>', 'where to serve /metrics, /healthz and /readyz')
      .argParser(address)
      .default(address(':8080'), ':8080'),
    flag(
      '--installation <name>',
      'goes into ownership tags; clusters that share an account each take their own',
    ).default('default'),
    toggle('--observe-only', 'plan and report drift, and change nothing in any cloud'),
    flag('--min-drift-interval <duration>', 'the shortest interval that a Stack may ask for')
      .argParser(duration)
      .default(5000, '5s'),
    toggle('--leader-elect', 'share a Lease with the other replicas of this shard'),
    flag('--shard <name>', 'take the Stacks whose label plumbline.dev/shard has this value')
      .argParser(label)
      .default(DEFAULT_SHARD),
    flag('--watch-namespace <names>', 'watch only these namespaces; repeat it, or use commas').argParser(namespaces),
    flag('--concurrency <count>', 'how many Stacks are reconciled at once, slow applies aside')
      .argParser(count)
      .default(80),
    flag('--log-level <level>', 'how much to log').choices(['trace', 'debug', 'info', 'warn', 'error']).default('info'),
    flag('--kubeconfig <file>', 'instead of KUBECONFIG or the in-cluster configuration'),
    flag('--context <name>', 'the context in the kubeconfig'),
  ];
  const command = program.command('controller').description('run the controller').action(run);
  for (const option of options) command.addOption(option);
}
