import { API_VERSION } from '../../src/api/names.ts';
import { defineResource, property, serveProvider } from '../../src/sdk/serve-provider.ts';
import { CONTROLLER_NAMESPACE } from '../emulated-provider.ts';
import type { World } from '../world.ts';

export const ITEM = 'memory:index:Item';

export interface MemoryProvider {
  /** How many reads it has answered. */
  reads: number;
  close(): Promise<void>;
}

/** An `http` provider that keeps its resources in a map, for sizes at which the emulator would be the limit. */
export async function installMemoryProvider(world: World): Promise<MemoryProvider> {
  const items = new Map<string, { id: string; properties: { text: string } }>();
  const put = (id: string, properties: { text: string }): { id: string; properties: { text: string } } => {
    items.set(id, { id, properties });
    return { id, properties };
  };
  const item = defineResource({
    inputs: { text: property.string({ required: true }) },
    create: (inputs, { owner }) => put(owner.instance, inputs),
    update: put,
    delete: (id) => items.delete(id),
    read(id) {
      provider.reads++;
      return items.get(id);
    },
  });
  const server = await serveProvider({ resources: { 'index:Item': item } });
  const provider = { reads: 0, close: () => server.close() };
  await world.apply({
    apiVersion: API_VERSION,
    kind: 'Provider',
    metadata: { name: 'memory', namespace: CONTROLLER_NAMESPACE },
    spec: { package: 'http', http: { url: server.url }, allowedNamespaces: ['*'] },
  });
  return provider;
}
