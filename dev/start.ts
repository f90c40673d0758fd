import { dirname } from 'node:path';
import { Command } from 'commander';
import { controlPlaneTool } from './tools/control-plane.ts';
import { startPlayground, type Defer, type Playground } from './tour/playground.ts';
import { deleteWebStack, showApply, showDrift } from './tour/web-stack.ts';

const INTERRUPTED = 130;
const QUOTED_LOG_LINES = 20;

const options = new Command('npm start --')
  .description('Runs the controller against a local control plane and an AWS emulator, and shows it at work.')
  .option('--once', 'exit after the tour')
  .option('--kubeconfig <file>', 'use an existing cluster, such as kind, in place of the local control plane')
  .parse()
  .opts<{ once?: boolean; kubeconfig?: string }>();

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

async function printInvitation({ kubeconfig, awsEndpoint, controller, plumb }: Playground): Promise<void> {
  console.log(`
AWS endpoint: ${awsEndpoint}
Metrics:      ${controller.url}/metrics

To try in another terminal:
  export KUBECONFIG=${quoted(kubeconfig)}
  export PATH=${quoted(dirname(await controlPlaneTool('kubectl')))}:"$PATH"
  kubectl describe stack web
  kubectl explain stack.spec
  kubectl patch stack web --type=merge -p '{"spec":{"drift":{"policy":"Correct"}}}'
  curl -s ${controller.url}/metrics | grep drifted
  ${quoted(plumb)} --help
  kubectl delete stack web
`);
}

async function tour(defer: Defer): Promise<void> {
  const playground = await startPlayground(options.kubeconfig, defer);
  try {
    if (options.kubeconfig !== undefined) {
      // An earlier tour that was killed has left a Stack whose emulator is gone.
      await deleteWebStack(playground);
      defer(() => deleteWebStack(playground));
    }
    const outputs = await showApply(playground);
    await showDrift(playground, outputs.firewallId);
    await printInvitation(playground);
    if (options.once) return;
    console.log('Running. Ctrl-C stops everything.');
    await playground.controller.exited;
    throw new Error('The controller exited.');
  } catch (error) {
    const lines = playground.controller.logs().split('\n').slice(-QUOTED_LOG_LINES);
    throw new Error(`${messageOf(error)}\n\nThe controller's last log lines:\n${lines.join('\n')}`, { cause: error });
  }
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function fail(error: unknown): void {
  console.error(`\n${messageOf(error)}`);
  process.exitCode = 1;
}

const interrupted = new Promise<void>((resolve) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // Ctrl-C is the normal end of a tour that stays up.
      if (options.once) process.exitCode = INTERRUPTED;
      resolve();
    });
  }
});
const undo: Parameters<Defer>[0][] = [];
await Promise.race([tour((step) => undo.push(step)), interrupted]).catch(fail);
if (undo.length > 0) console.log('Stopping');
for (let step = undo.pop(); step; step = undo.pop()) await step().catch(fail);
// A set-up that was interrupted is still running; its processes end with this one.
process.exit();
