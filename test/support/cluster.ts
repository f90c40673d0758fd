import { afterAll } from 'vitest';
import { startCluster, type ClusterOptions } from '../../dev/cluster.ts';

export { startCluster, type Cluster } from '../../dev/cluster.ts';

/** A control plane for one test file, stopped after its last test. Call it at the top level, with `await`. */
export async function useCluster(options?: ClusterOptions) {
  const cluster = await startCluster(options);
  afterAll(() => cluster.stop());
  return cluster;
}
