import { expect, onTestFinished, test, vi } from 'vitest';
import { connectKube } from '../../../src/kube/connect.ts';
import { LeaderLease, type LeaseTimings } from '../../../src/kube/lease.ts';
import { useCluster } from '../../support/cluster.ts';
import { eventually } from '../../support/wait.ts';
import { connectThroughProxy } from './proxy.ts';

const cluster = await useCluster();
const { client } = await connectKube({ kubeconfig: cluster.kubeconfig });
const never = new AbortController().signal;
const HOUR = 3_600_000;
const SHORT = { durationMs: 6000, renewDeadlineMs: 5000, retryMs: 200 };
const PATIENT = { durationMs: 2 * HOUR, renewDeadlineMs: HOUR, retryMs: 200 };

function candidate(name: string, identity: string, timings: LeaseTimings, via = client) {
  const lease = new LeaderLease(via, { namespace: 'default', name, identity, timings, onError: () => undefined });
  onTestFinished(() => lease.release());
  return lease;
}

const field = (name: string, key: string) => cluster.kubectl(['get', 'lease', name, `-o=jsonpath={.spec.${key}}`]);

test('one of many leads, even under one identity, and a release hands over without polling', async () => {
  const leases = [1, 2, 3].map(() => candidate('race', 'same', { ...PATIENT, retryMs: HOUR / 2 }));
  const waiting = new Map(leases.map((lease) => [lease, lease.acquire(never).then(() => lease)]));
  while (waiting.size > 0) {
    const leader = await Promise.race(waiting.values());
    expect(await field('race', 'leaseTransitions')).toBe(String(3 - waiting.size));
    expect(leases.filter((lease) => lease.held())).toEqual([leader]);
    waiting.delete(leader);
    await leader.release();
    expect(leader.held()).toBe(false);
  }
});

test('a leader that is cut off stops before a standby starts', async () => {
  const proxy = await connectThroughProxy(cluster);
  const [leader, standby] = [candidate('cut', 'a', SHORT, proxy.client), candidate('cut', 'b', SHORT)];
  await leader.acquire(never);
  const order: string[] = [];
  void leader.lost.then(() => order.push('lost'));
  const takeover = standby.acquire(never).then(() => order.push('taken'));
  proxy.cut();
  await takeover;
  expect(order).toEqual(['lost', 'taken']);
  proxy.mend();
  await leader.release();
  expect(await field('cut', 'holderIdentity')).toBe('b');
});

test('a leader that wakes past its deadline knows at once, and for good', async () => {
  const leader = candidate('paused', 'a', PATIENT);
  await leader.acquire(never);
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + HOUR);
  const onWaking = leader.held();
  clock.mockRestore();
  expect([onWaking, leader.held()]).toEqual([false, false]);
  await leader.lost;
});

test('a leader renews, puts back a deleted Lease, and yields one that was taken', async () => {
  const leader = candidate('taken', 'a', PATIENT);
  await leader.acquire(never);
  const first = await field('taken', 'renewTime');
  await eventually(async () => (await field('taken', 'renewTime')) > first);
  await cluster.kubectl(['delete', 'lease', 'taken', '--wait=false']);
  await eventually(async () => (await field('taken', 'holderIdentity')) === 'a');
  expect(leader.held()).toBe(true);
  await cluster.kubectl(['patch', 'lease', 'taken', '--type=merge', '-p', '{"spec":{"holderIdentity":"b"}}']);
  await leader.lost;
  expect(leader.held()).toBe(false);
});

test('a standby can give up', async () => {
  await candidate('busy', 'a', PATIENT).acquire(never);
  await expect(candidate('busy', 'b', PATIENT).acquire(AbortSignal.timeout(300))).rejects.toThrow(/aborted/);
  expect(await field('busy', 'holderIdentity')).toBe('a');
});
