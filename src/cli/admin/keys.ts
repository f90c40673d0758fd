import { KEY_RING_NAME, rotateKeyRing } from '../../controller/state/key-ring.ts';
import { needing, openCluster } from '../cluster.ts';
import type { ClusterFlags, HomeFlags } from '../flags.ts';
import { secretRights } from '../live-state.ts';
import { print } from '../output/lines.ts';

export async function rotateKeys(flags: ClusterFlags & HomeFlags): Promise<undefined> {
  const { client } = await openCluster(flags);
  const home = flags.controllerNamespace;
  const ring = await needing(
    `rotating keys needs ${secretRights('get and update', home)}`,
    rotateKeyRing(client, home),
  );
  print([
    `The key ${ring.current} is now current. The controller encrypts each Stack's state with it at its next reconcile.`,
    `Earlier keys stay, for backups. Back up the Secret ${home}/${KEY_RING_NAME} again.`,
  ]);
}
