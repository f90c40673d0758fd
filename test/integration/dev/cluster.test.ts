import { expect, test } from 'vitest';
import { useCluster } from '../../support/cluster.ts';

const cluster = await useCluster({ controllerManager: true });
const { kubectl } = cluster;

test('a ServiceAccount has only the rights it is given', async () => {
  await kubectl(['create', 'serviceaccount', 'tenant']);
  await kubectl(['create', 'rolebinding', 'tenant', '--clusterrole=edit', '--serviceaccount=default:tenant']);
  const kubeconfig = await cluster.kubeconfigFor('default', 'tenant');
  expect(await kubectl(['create', 'configmap', 'mine'], { kubeconfig })).toContain('created');
  await expect(kubectl(['get', 'secrets', '-n', 'kube-system'], { kubeconfig })).rejects.toThrow(/Forbidden/);
});

test('objects survive a restart of the API server', async () => {
  const input = JSON.stringify({ apiVersion: 'v1', kind: 'ConfigMap', metadata: { name: 'kept' }, data: { a: 'b' } });
  await kubectl(['apply', '-f', '-'], { input });
  await cluster.stopApiServer();
  await expect(kubectl(['get', 'configmap', 'kept'])).rejects.toThrow(/refused/);
  await cluster.startApiServer();
  expect(await kubectl(['get', 'configmap', 'kept', '-o', 'jsonpath={.data.a}'])).toBe('b');
});
