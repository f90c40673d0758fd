import { CONTROLLER_NAMESPACE, EMULATOR_LABEL } from '../emulated-provider.ts';
import type { Kubectl } from '../kubectl.ts';

const KINDS = ['providers.plumbline.dev', 'stacks.plumbline.dev'];

/**
 * Refuses a cluster where Plumbline is in use: the tour would point its Stacks at the emulator, and its own controller
 * would build the example in a real account. What an earlier tour left is no obstacle.
 */
export async function requireUnusedCluster(kubectl: Kubectl): Promise<void> {
  const names = async (...args: string[]): Promise<string[]> =>
    (await kubectl(['get', ...args, '--output=name'])).split('\n').filter(Boolean);
  const installed = (await names('crd', ...KINDS, '--ignore-not-found')).map((name) => name.replace(/.*\//, ''));
  if (installed.length === 0) return;
  const objects = (selector: string): Promise<string[]> =>
    names(installed.join(','), '--all-namespaces', `--selector=${selector}`);
  const others = await objects(`!${EMULATOR_LABEL}`);
  if (others.length === 0) return;
  if (others.every((name) => name.startsWith('stack.')) && (await objects(EMULATOR_LABEL)).length > 0) return;
  throw new Error(
    `This cluster already uses Plumbline (${others.slice(0, 3).join(', ')}), and the tour would replace its Provider. ` +
      'Use a cluster with no Stacks or Providers, or leave out --kubeconfig.',
  );
}

export async function removeEmulatedProvider(kubectl: Kubectl): Promise<void> {
  const selection = ['--namespace', CONTROLLER_NAMESPACE, `--selector=${EMULATOR_LABEL}`];
  await kubectl(['delete', 'providers.plumbline.dev,secrets', ...selection]);
}
