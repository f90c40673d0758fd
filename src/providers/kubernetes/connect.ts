import type { KubeClient } from '../../kube/types.ts';
import type { CallObserver, Connection } from '../contract.ts';
import { Cluster, type Account } from './cluster.ts';

/** Access to the cluster with the rights of one ServiceAccount. `client` must be allowed to impersonate it. */
export function connectKubernetes(client: KubeClient, account: Account, observer: CallObserver): Connection<Cluster> {
  return { session: new Cluster(client, account, observer), location: 'cluster', consistencyMs: 0 };
}
