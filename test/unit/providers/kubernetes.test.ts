import { expect, test } from 'vitest';
import { diffInputs } from '../../../src/engine/diff.ts';
import { kubernetesCatalog } from '../../../src/providers/kubernetes/catalog.ts';
import { parseWaitFor } from '../../../src/providers/kubernetes/readiness.ts';
import type { JsonMap } from '../../../src/values/value.ts';
import { driveResource } from '../../support/provider-driver.ts';

const offline = { catalog: kubernetesCatalog, session: undefined, location: '', consistencyMs: 0 };
const object = (token: string, inputs: JsonMap = {}) => driveResource(offline, `kubernetes:${token}`, inputs);

test('any well-formed token has a type, and kinds that hold data say so', async () => {
  expect((await object('example.com/v1beta1:Widget')).type.holdsData).toBeUndefined();
  expect((await object('core/v1:PersistentVolumeClaim')).type.holdsData).toBe(true);
  for (const token of ['v1:Pod', '../v1:Pod', 'apps/v1/x:Pod', 'apps/v1:pod']) {
    expect(await kubernetesCatalog.resourceType(`kubernetes:${token}`)).toBeUndefined();
  }
});

test.each<[JsonMap, string]>([
  [{ metadata: { labels: { 'plumbline.dev/owner': 'x' } } }, 'is set by Plumbline'],
  [{ metadata: { annotations: { 'plumbline.dev/owner': 'x' } } }, 'is set by Plumbline'],
  [{ metadata: { annotations: { 'pulumi.com/waitFor': 'Ready' } } }, 'must be condition=Type'],
  [{ metadata: { lables: {} } }, 'did you mean "labels"'],
  [{ metadata: { name: 'a/b' } }, 'metadata.name: must not'],
  [{ status: {} }, 'status: is written by'],
  [{ kind: 'Pod' }, 'kind: '],
  [{ data: { key: 'not base64' } }, 'must be base64'],
])('%j is refused offline', async (inputs, message) => {
  expect((await object('core/v1:Secret', inputs)).problems).toEqual([expect.stringContaining(message)]);
});

test.each<[string, JsonMap, JsonMap, boolean]>([
  ['apps/v1:Deployment', { spec: { replicas: 1 } }, { spec: { replicas: 2 } }, false],
  [
    'apps/v1:Deployment',
    { spec: { selector: { matchLabels: { a: '1' } } } },
    { spec: { selector: { matchLabels: { a: '2' } } } },
    true,
  ],
  ['core/v1:ConfigMap', { data: { a: '1' } }, { data: { a: '2' } }, false],
  ['core/v1:ConfigMap', { immutable: true, data: { a: '1' } }, { immutable: true, data: { a: '2' } }, true],
  ['core/v1:ConfigMap', { metadata: { name: 'a' } }, { metadata: { name: 'b' } }, true],
  ['core/v1:ConfigMap', { metadata: { name: 'a' } }, { metadata: { name: 'a', labels: { b: 'c' } } }, false],
])('%s from %j to %j replaces: %s', async (token, old, next, replaces) => {
  const { changes } = diffInputs((await object(token)).type, { old, next, live: old, correct: false });
  expect(changes.map((change) => change.replaces)).toEqual([replaces]);
});

const live = {
  metadata: { name: 'x', generation: 2, labels: { 'a.b/c': 'd' } },
  status: {
    replicas: 3,
    ingress: [{ ip: '10.0.0.1' }],
    conditions: [
      { type: 'Ready', status: 'True' },
      { type: 'Old', status: 'True', observedGeneration: 1 },
    ],
  },
};

test.each<[string, boolean | undefined]>([
  ['condition=ready', true],
  ['condition=Ready=False', false],
  ['condition=Old', false],
  ['jsonpath={.status.replicas}=3', true],
  ['jsonpath={.status.replicas}=4', false],
  ['jsonpath={.status.ingress[0].ip}', true],
  ['jsonpath={.status.ingress[*].hostname}', false],
  ['jsonpath={.status.constructor}', false],
  ['jsonpath={.metadata.labels.a\\.b/c}=d', true],
  ['jsonpath={.status.conditions[?(@.type=="Ready")].status}=True', true],
  ['["condition=Ready", "condition=Other"]', false],
  ['jsonpath={.status[?(process.exit())]}', undefined],
  ['["condition=Ready", 1]', undefined],
])('waitFor %s is met: %s', (text, met) => {
  expect(parseWaitFor(text)?.every((expectation) => expectation.metBy(live))).toBe(met);
});
