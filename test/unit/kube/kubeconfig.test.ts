import { mkdir, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import { throwawayFolder } from '../../../dev/cleanup.ts';
import { findTarget } from '../../../src/kube/kubeconfig.ts';

const folder = await throwawayFolder('kubeconfig');
afterAll(() => folder.remove());
beforeEach(() => {
  vi.stubEnv('HOME', folder.path).stubEnv('KUBECONFIG', '').stubEnv('KUBERNETES_SERVICE_HOST', '');
  return () => vi.unstubAllEnvs();
});

async function file(name: string, text: string) {
  const path = join(folder.path, name);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
  return path;
}

const first = await file(
  'first',
  `current-context: dev
contexts: [{name: dev, context: {cluster: c, user: u, namespace: team}}]
clusters: [{name: c, cluster: {server: "https://127.0.0.1:1"}}]`,
);
const second = await file(
  'nested/second',
  `current-context: prod
contexts: [{name: prod, context: {cluster: c}}]
clusters: [{name: c, cluster: {server: "https://127.0.0.1:2"}}]
users: [{name: u, user: {client-key: key.pem, exec: {command: ./login}}}]`,
);

test('files merge as in kubectl: the first wins, a missing one is passed over, paths are relative to their file', async () => {
  vi.stubEnv('KUBECONFIG', [first, join(folder.path, 'missing'), second].join(delimiter));
  expect(await findTarget({})).toEqual({
    cluster: { server: 'https://127.0.0.1:1' },
    user: { 'client-key': join(folder.path, 'nested/key.pem'), exec: { command: join(folder.path, 'nested/login') } },
    namespace: 'team',
  });
  expect(await findTarget({ context: 'prod' })).toMatchObject({ user: {}, namespace: 'default' });
  expect((await findTarget({ kubeconfig: second })).cluster.server).toBe('https://127.0.0.1:2');
});

test('with nothing configured there is no default server', async () => {
  await expect(findTarget({})).rejects.toThrow('no Kubernetes cluster is configured: pass --kubeconfig');
  vi.stubEnv('KUBECONFIG', join(folder.path, 'missing'));
  await expect(findTarget({})).rejects.toThrow('KUBECONFIG names no file that exists');
});

test('errors name the file and the cure, and quote no token', async () => {
  await expect(findTarget({ kubeconfig: first, context: 'qa' })).rejects.toThrow('no context "qa"; it has: dev');
  await expect(findTarget({ kubeconfig: first })).rejects.toThrow('has no user "u"');
  await expect(findTarget({ kubeconfig: await file('empty', '') })).rejects.toThrow('pass --context');
  const broken = await file('broken', 'users:\n  token: s3cret: x');
  await expect(findTarget({ kubeconfig: broken })).rejects.toThrow(
    new Error(`kubeconfig ${broken} is not valid YAML, at line 2`),
  );
});
