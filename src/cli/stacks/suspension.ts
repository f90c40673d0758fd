import { openStack, patchStack } from '../cluster.ts';
import type { ClusterFlags } from '../flags.ts';
import { print } from '../output/lines.ts';

export async function suspend(name: string, flags: ClusterFlags): Promise<undefined> {
  const live = await openStack(name, flags);
  await patchStack(live, { spec: { suspend: true } });
  print([`Suspended Stack ${live.key}. Nothing is applied, checked or deleted until \`plumb resume\`.`]);
}

export async function resume(name: string, flags: ClusterFlags): Promise<undefined> {
  const live = await openStack(name, flags);
  await patchStack(live, { spec: { suspend: null } });
  print([live.stack.spec.suspend ? `Resumed Stack ${live.key}.` : `Stack ${live.key} is not suspended.`]);
}
