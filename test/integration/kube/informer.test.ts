import { expect, onTestFinished, test } from 'vitest';
import { connectKube } from '../../../src/kube/connect.ts';
import { Informer, type InformerOptions } from '../../../src/kube/informer.ts';
import { useCluster } from '../../support/cluster.ts';
import { eventually } from '../../support/wait.ts';
import { configMapsIn, type ConfigMap } from './config-maps.ts';
import { connectThroughProxy } from './proxy.ts';

const cluster = await useCluster();
const { client } = await connectKube({ kubeconfig: cluster.kubeconfig });

async function watched(namespace: string, options: Partial<InformerOptions<ConfigMap, string>> = {}) {
  const maps = await configMapsIn(client, namespace);
  const proxy = await connectThroughProxy(cluster);
  const changes: string[] = [];
  const errors: unknown[] = [];
  const informer = new Informer<ConfigMap, string>(proxy.client, maps.collection, {
    keep: ({ data }) => data?.value ?? 'no data',
    onChange: (key, current, previous) =>
      changes.push(`${key} ${previous?.slice(0, 9) ?? '-'}>${current?.slice(0, 9) ?? '-'}`),
    onError: (error) => errors.push(error),
    ...options,
  });
  onTestFinished(() => informer.stop());
  const start = () => {
    informer.start();
    return informer.synced;
  };
  return { ...maps, proxy, changes, errors, informer, start };
}

test('follows adds, changes, deletes and objects that leave the selector', async () => {
  const { informer, start, put, ref, changes, errors } = await watched('a', { labelSelector: 'on=yes' });
  await put('one', '1', { on: 'yes' });
  await put('other', '1');
  expect(informer.healthy).toBe(false);
  await start();
  expect([informer.healthy, informer.values()]).toEqual([true, ['1']]);
  await put('one', '2', { on: 'yes' });
  await put('big', 'é'.repeat(500_000), { on: 'yes' });
  await eventually(() => informer.get('a/big') === 'é'.repeat(500_000));
  await put('one', '2');
  await client.delete(ref('big'));
  await eventually(() => informer.values().length === 0);
  expect(changes).toEqual(['a/one ->1', 'a/one 1>2', 'a/big ->ééééééééé', 'a/one 2>-', 'a/big ééééééééé>-']);
  expect(errors).toEqual([]);
});

test('can watch metadata alone', async () => {
  const { informer, start, put } = await watched('bare', { metadataOnly: true });
  await put('listed', 'hidden');
  await start();
  await put('watched', 'hidden');
  await eventually(() => expect(informer.values()).toEqual(['no data', 'no data']));
});

test('is unhealthy while cut off, and misses nothing', async () => {
  const { informer, start, put, proxy, changes } = await watched('cut');
  await start();
  proxy.cut();
  await eventually(() => !informer.healthy);
  await put('one', '1');
  proxy.mend();
  await eventually(() => expect(changes).toEqual(['cut/one ->1']));
  expect(informer.healthy).toBe(true);
});

test('notices a connection that stalls in silence', async () => {
  const { informer, start, put, proxy, errors } = await watched('stall', { stallMs: 3000 });
  await start();
  await put('one', '1');
  await eventually(() => informer.get('stall/one') === '1');
  proxy.stall();
  await put('one', '2');
  await eventually(() => informer.get('stall/one') === '2');
  expect(errors).toContainEqual(expect.objectContaining({ reason: 'Timeout' }));
});

test('a handler that throws is reported, and deletes nothing', async () => {
  const keep = ({ data }: ConfigMap) => {
    if (data?.value === 'bad') throw new Error('cannot keep');
    return data?.value ?? '';
  };
  const { informer, start, put, errors } = await watched('throws', { keep });
  await put('one', '1');
  await start();
  await put('one', 'bad');
  await put('two', '2');
  await eventually(() => expect(informer.values()).toEqual(['1', '2']));
  expect(errors).toEqual([new Error('cannot keep')]);
});

test('after a restart of the API server it lists again, and tells only what changed', async () => {
  const { informer, start, put, ref, proxy, changes } = await watched('restart');
  for (const name of ['changed', 'deleted', 'same']) await put(name, '1');
  await start();
  changes.length = 0;
  proxy.cut();
  await put('changed', 'missed');
  await put('changed', '2');
  await client.delete(ref('deleted'));
  await put('new', '1');
  await cluster.stopApiServer();
  proxy.mend();
  await cluster.startApiServer();
  await eventually(() => informer.healthy && changes.length >= 3);
  expect(changes).toEqual(['restart/deleted 1>-', 'restart/changed 1>2', 'restart/new ->1']);
  await put('same', '2');
  await eventually(() => informer.get('restart/same') === '2');
});
