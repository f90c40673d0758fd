import { nameOf } from '../../controller/core-kinds.ts';
import type { StackSealer } from '../../controller/state/key-ring.ts';
import { StatusWriter } from '../../controller/state/status-writer.ts';
import type { Vault } from '../../controller/state/vault.ts';
import { needing, type LiveStack } from '../cluster.ts';
import { secretRights, vaultOf } from '../live-state.ts';

/** Carries secrets through as they are sealed, so that state can be moved and edited without the key. */
export const KEEP_SEALED: StackSealer = {
  sawOldKey: false,
  open: (sealed) => sealed,
  seal: (sealed) => sealed as string,
};

export function storeParts(live: LiveStack, home: string): { vault: Vault; writer: StatusWriter; sealer: StackSealer } {
  return { vault: vaultOf(live, home), writer: new StatusWriter(live.client, live.stack), sealer: KEEP_SEALED };
}

export function withRightsToEdit<T>(live: LiveStack, home: string, work: Promise<T>): Promise<T> {
  const inNamespace = `patch on stacks and stacks/status in ${nameOf(live.stack).namespace}`;
  return needing(`changing state needs ${inNamespace}, and ${secretRights('get and create', home)}`, work);
}
