import { readFile, writeFile } from 'node:fs/promises';
import type { ClientRequest } from 'node:http';
import { request } from 'node:https';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { connectKube } from '../../../src/kube/connect.ts';
import { useCluster } from '../../support/cluster.ts';
import { eventually } from '../../support/wait.ts';
import { configMapsIn, type ConfigMap } from './config-maps.ts';
import { connectThroughProxy } from './proxy.ts';

const cluster = await useCluster();
const { client } = await connectKube({ kubeconfig: cluster.kubeconfig });
const { collection, ref, put } = await configMapsIn(client, 'client');
const folder = dirname(cluster.kubeconfig);
const config = JSON.parse(await readFile(cluster.kubeconfig, 'utf8')) as {
  users: [{ name: string; user: { token: string } }];
};
const [admin] = config.users;

async function connectAs(user: object) {
  const kubeconfig = join(folder, 'other-user');
  await writeFile(kubeconfig, JSON.stringify({ ...config, users: [{ name: admin.name, user }] }));
  return (await connectKube({ kubeconfig })).client;
}

test('writes are compare-and-swap, and what is missing is no error', async () => {
  const first = await client.create<ConfigMap>(collection, { metadata: { name: 'swap' }, data: { value: '1' } });
  await client.replace(ref('swap'), { ...first, data: { value: '2' } });
  await expect(client.replace(ref('swap'), first)).rejects.toMatchObject({ status: 409, reason: 'Conflict' });
  await expect(client.delete(ref('swap'), { uid: 'another' })).rejects.toMatchObject({ status: 409 });
  expect((await client.get<ConfigMap>(ref('swap')))?.data).toEqual({ value: '2' });
  expect([await client.delete(ref('swap')), await client.delete(ref('swap'))]).toEqual([true, false]);
  expect(await client.get(ref('swap'))).toBeUndefined();
});

test('an apply keeps every character', async () => {
  const text = 'a\u007f\u0085\u2028\ufeff\uffff\t"é😀 # b';
  expect((await put('characters', text)).data).toEqual({ value: text });
});

test('a list follows pages, and can leave the data out', async () => {
  await Promise.all(Array.from({ length: 120 }, (_, i) => put(`page-${i}`, 'x', { paged: 'yes' })));
  const whole = await client.list<ConfigMap>(collection, { labelSelector: 'paged=yes' });
  expect(new Set(whole.map(({ metadata }) => metadata.name)).size).toBe(120);
  expect(whole[0]).toMatchObject({ kind: 'ConfigMap', data: { value: 'x' } });
  const bare = await client.list(collection, { fieldSelector: 'metadata.name=page-0', metadataOnly: true });
  bare.push(...[await client.get(ref('page-1'), { metadataOnly: true })].flatMap((found) => found ?? []));
  expect(bare.map((object) => 'data' in object)).toEqual([false, false]);
});

test('a name stays a name in the URL', async () => {
  await put('target', 'x');
  for (const name of ['..', '', '../configmaps/target', 'target%2Fstatus']) {
    await expect(client.get(ref(name))).rejects.toThrow('is not a valid name');
  }
  expect(await client.get(ref('target?x=1'))).toBeUndefined();
});

test("an impersonated user has its own rights, and the error is the server's message", async () => {
  await expect(client.impersonate('nobody').get(ref('x'))).rejects.toMatchObject({
    status: 403,
    reason: 'Forbidden',
    message: expect.stringMatching(/^configmaps "x" is forbidden: User "nobody" cannot get/) as string,
  });
  const lowered = await connectAs({ ...admin.user, as: 'someone' });
  await expect(lowered.get(ref('x'))).rejects.toThrow('User "someone"');
});

test('a guard stops writes, and not reads', async () => {
  const veto = new Error('not the leader');
  const guarded = client.guarded(() => {
    throw veto;
  });
  await expect(guarded.create(collection, { metadata: { name: 'vetoed' } })).rejects.toBe(veto);
  expect(await guarded.get(ref('vetoed'))).toBeUndefined();
});

test('discovery tells the plural and the scope', async () => {
  expect(await client.discover('apps/v1', 'Deployment')).toMatchObject({ plural: 'deployments', namespaced: true });
  expect(await client.discover('v1', 'Namespace')).toMatchObject({ plural: 'namespaces', namespaced: false });
  expect(await client.discover('apps/v1', 'Scale')).toBeUndefined();
  expect(await client.discover('nothing.example/v1', 'Thing')).toBeUndefined();
});

test('a token file is read again after a 401', async () => {
  await writeFile(join(folder, 'token'), 'expired');
  const rotating = await connectAs({ tokenFile: 'token' });
  await expect(rotating.get(ref('x'))).rejects.toMatchObject({ status: 401 });
  await writeFile(join(folder, 'token'), `${admin.user.token}\n`);
  expect(await rotating.get(ref('x'))).toBeUndefined();
});

test('an exec plugin runs once for many requests, and again after a 401', async () => {
  const script = `
    const fs = require('fs'), log = process.argv[1];
    const token = fs.existsSync(log) ? process.env.TOKEN : 'expired';
    fs.appendFileSync(log, JSON.parse(process.env.KUBERNETES_EXEC_INFO).kind + ' ');
    console.log(JSON.stringify({ status: { token, expirationTimestamp: '2999-01-01T00:00:00Z' } }));`;
  const log = join(folder, 'plugin-runs');
  const env = [{ name: 'TOKEN', value: admin.user.token }];
  const plugged = await connectAs({
    exec: { apiVersion: 'client.authentication.k8s.io/v1', command: process.execPath, args: ['-e', script, log], env },
  });
  await Promise.all(Array.from({ length: 10 }, () => plugged.get(ref('x'))));
  expect(await readFile(log, 'utf8')).toBe('ExecCredential ExecCredential ');
});

test('one connection is reused, and a read survives its reset', async () => {
  const proxy = await connectThroughProxy(cluster);
  for (let i = 0; i < 5; i++) await proxy.client.get(ref('x'));
  expect(proxy.connections()).toBe(1);
  proxy.drop();
  expect(await proxy.client.get(ref('x'))).toBeUndefined();
});

test('a stalled request times out, and the next one does not meet a stalled connection', async () => {
  const proxy = await connectThroughProxy(cluster);
  await Promise.all([1, 2, 3].map(() => proxy.client.urgent(30_000).get(ref('x'))));
  proxy.stall();
  await expect(proxy.client.urgent(200).get(ref('x'))).rejects.toMatchObject({ status: 0, reason: 'Timeout' });
  expect(await proxy.client.urgent(30_000).get(ref('x'))).toBeUndefined();
});

test('a throttled request is repeated', async () => {
  const common = { apiVersion: 'flowcontrol.apiserver.k8s.io/v1', metadata: { name: 'closed' } };
  const limited = { nominalConcurrencyShares: 0, borrowingLimitPercent: 0, limitResponse: { type: 'Reject' } };
  const rule = {
    subjects: [{ kind: 'User', user: { name: 'throttled' } }],
    resourceRules: [{ verbs: ['*'], apiGroups: ['*'], resources: ['*'], namespaces: ['*'] }],
  };
  const items = [
    { ...common, kind: 'PriorityLevelConfiguration', spec: { type: 'Limited', limited } },
    {
      ...common,
      kind: 'FlowSchema',
      spec: { priorityLevelConfiguration: { name: 'closed' }, matchingPrecedence: 2, rules: [rule] },
    },
  ];
  await cluster.kubectl(['create', '-f', '-'], { input: JSON.stringify({ apiVersion: 'v1', kind: 'List', items }) });
  await cluster.kubectl([
    'create',
    'clusterrolebinding',
    'throttled',
    '--clusterrole=cluster-admin',
    '--user=throttled',
  ]);
  const throttled = client.impersonate('throttled');
  // Even a level without shares has one seat. A request whose body never comes sits in it.
  const headers = { authorization: `Bearer ${admin.user.token}`, 'impersonate-user': 'throttled', 'content-length': 9 };
  const ca = await readFile(join(folder, 'certs/apiserver.crt'));
  const seated: ClientRequest[] = [];
  await eventually(() => {
    const options = { method: 'POST', ca, headers: { ...headers, 'content-type': 'application/json' } };
    const slow = request(`${cluster.server}/api/v1/namespaces/client/configmaps`, options);
    slow.on('error', () => undefined).write('{');
    seated.push(slow);
    return expect(throttled.urgent(1000).get(ref('x'))).rejects.toMatchObject({ status: 429 });
  });

  let sent = 0;
  const writing = throttled.guarded(() => sent++).create<ConfigMap>(collection, { metadata: { name: 'late' } });
  await eventually(() => sent >= 2);
  for (const slow of seated) slow.destroy();
  expect((await writing).metadata.uid).toBeDefined();
});
