import { HttpKubeClient } from './client.ts';
import { findTarget, type TargetOptions } from './kubeconfig.ts';
import { Transport } from './transport.ts';
import type { KubeClient } from './types.ts';

/** A client for the configured cluster, and the namespace of its context. Sends nothing yet. */
export async function connectKube(options: TargetOptions = {}): Promise<{ client: KubeClient; namespace: string }> {
  const target = await findTarget(options);
  return { client: new HttpKubeClient(await Transport.open(target)), namespace: target.namespace };
}
