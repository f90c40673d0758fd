import type { KubeClient, KubeObject } from '../../../src/kube/types.ts';

export interface ConfigMap extends KubeObject {
  data?: Record<string, string>;
}

/** The ConfigMaps of a new namespace. */
export async function configMapsIn(client: KubeClient, namespace: string) {
  const namespaces = { resource: { apiVersion: 'v1', kind: 'Namespace', plural: 'namespaces' } };
  await client.create(namespaces, { metadata: { name: namespace } });
  const collection = { resource: { apiVersion: 'v1', kind: 'ConfigMap', plural: 'configmaps' }, namespace };
  const ref = (name: string) => ({ ...collection, name });
  const put = (name: string, value: string, labels = {}) =>
    client.patch<ConfigMap>(
      ref(name),
      { apiVersion: 'v1', kind: 'ConfigMap', metadata: { name, labels }, data: { value } },
      { type: 'apply' },
    );
  return { collection, ref, put };
}
