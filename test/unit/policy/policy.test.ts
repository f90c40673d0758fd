import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import type { Action, PolicySubject } from '../../../src/engine/policy-check.ts';
import { checkPolicy, compilePolicies, selectsNamespace } from '../../../src/policy/index.ts';
import { formatProblem } from '../../../src/values/problem.ts';
import { Secret, UNKNOWN, type JsonMap, type ValueMap } from '../../../src/values/value.ts';

const STACK = { metadata: { name: 'web', namespace: 'team', labels: { team: 'a' } }, spec: { approval: 'Never' } };

function subject(type: string, properties: ValueMap = {}, action: Action = 'create', path = 'it'): PolicySubject {
  return { type, path, action, properties };
}

function policy(...rules: JsonMap[]) {
  const named = rules.map((rule, index) => ({ name: `r${index}`, message: 'no', ...rule }));
  return compilePolicies([{ name: 'p', spec: { rules: named } }], STACK);
}

async function messages(rule: JsonMap, ...subjects: PolicySubject[]) {
  return (await policy(rule).checkPlan(subjects)).violations.map(({ message }) => message);
}

const bucket = (properties: ValueMap = {}, action?: Action, path?: string) =>
  subject('aws:s3:Bucket', properties, action, path);

describe('rules over a resource', () => {
  it('names the policy, the rule and the path', async () => {
    const check = policy({ assert: 'has(resource.properties.tags)', enforcement: 'Advisory' });
    expect(await check.checkPlan([bucket({}, 'same', 'site/bucket'), bucket({ tags: {} })])).toEqual({
      violations: [{ policy: 'p', rule: 'r0', path: 'site/bucket', message: 'no', enforcement: 'Advisory' }],
      undecided: [],
    });
  });

  it.each([
    ['aws:s3:Bucket', true],
    ['aws:s3/bucket:Bucket', true],
    ['aws:s3:BucketV2', true],
    ['aws:s3/bucketV2:BucketV2', true],
    ['aws:s3:*', true],
    ['aws:s3/*', true],
    ['*', true],
    ['aws:*:B*t', true],
    ['aws:s3:Bucket*Bucket', false],
    ['aws:s3:BucketPolicy', false],
    ['aws:s3', false],
  ])('matches %s against a bucket: %s', async (type, matches) => {
    expect(await messages({ types: [type], assert: 'false' }, bucket())).toHaveLength(matches ? 1 : 0);
  });

  it('shows deletes and reads only to a rule that asks for the action', async () => {
    const steps = [bucket({}, 'delete'), bucket({}, 'read')];
    expect(await messages({ assert: 'has(resource.properties.action)' }, ...steps)).toEqual([]);
    expect(await messages({ assert: 'resource.action != "delete"' }, ...steps)).toEqual(['no']);
  });

  it('decides what it can beside unknowns, and the rest before the step', async () => {
    const check = policy({ assert: 'resource.properties.size < 5' }, { assert: 'resource.properties.name == "a"' });
    expect(await check.checkPlan([bucket({ size: UNKNOWN, name: 'a' })])).toEqual({
      violations: [],
      undecided: [{ policy: 'p', rule: 'r0', path: 'it', enforcement: 'Mandatory' }],
    });
    expect(await check.checkStep(bucket({ size: 9, name: 'a' }), () => [])).toMatchObject([{ rule: 'r0' }]);
    expect(await check.checkStep(bucket({ size: 1, name: 'a' }), () => [])).toEqual([]);
  });

  it('finds a violation in a list that also holds unknowns', async () => {
    const rule = { assert: 'resource.properties.cidrs.all(c, c != "0.0.0.0/0")' };
    expect(await messages(rule, bucket({ cidrs: [UNKNOWN, '0.0.0.0/0'] }))).toEqual(['no']);
  });

  it('fails closed', async () => {
    expect(await messages({ assert: 'resource.properties.nam == "a"' }, bucket({ name: 'a' }))).toEqual([
      'the rule could not be evaluated: the map has no key "nam"; did you mean "name"?',
    ]);
    expect(await messages({ assert: 'resource.path' }, bucket())).toEqual([expect.stringContaining('true or false')]);
    expect(await messages({ assert: 'resource.' }, bucket())).toEqual([expect.stringContaining('not valid CEL')]);
    const { violations } = await compilePolicies([{ name: 'p', spec: { rules: 'x' } }], STACK).checkPlan([]);
    expect(violations).toMatchObject([{ policy: 'p', enforcement: 'Mandatory' }]);
  });

  it('judges secrets without showing them', async () => {
    const database = bucket({ password: new Secret('hunter2'), map: {} });
    expect(await messages({ assert: 'size(resource.properties.password) > 8' }, database)).toEqual(['no']);
    for (const assert of [
      'int(resource.properties.password) > 1',
      'resource.properties.map[resource.properties.password]',
    ]) {
      const [message] = await messages({ assert }, database);
      expect(message).toContain('could not be evaluated');
      expect(message).not.toContain('hunter2');
    }
  });
});

describe('rules over the Stack', () => {
  it('run once, and see metadata, spec and the resources that will exist', async () => {
    const assert = 'stack.metadata.name == "web" && stack.spec.approval == "Never" && size(stack.resources) == 2';
    expect(await messages({ assert }, bucket(), bucket(), bucket({}, 'delete'))).toEqual([]);
    const { violations } = await policy({ assert }).checkPlan([bucket(), bucket(), bucket()]);
    expect(violations).toEqual([{ policy: 'p', rule: 'r0', message: 'no', enforcement: 'Mandatory' }]);
  });

  it('with types, see only those, and bind only Stacks that have one', async () => {
    const vpc = subject('aws:ec2:Vpc');
    expect(await messages({ types: ['aws:s3:*'], assert: 'size(stack.resources) == 1' }, bucket(), vpc)).toEqual([]);
    const rule = { types: ['aws:s3:*'], assert: 'stack.metadata.namespace == "platform"' };
    expect(await messages(rule, vpc)).toEqual([]);
    expect(await messages(rule, bucket())).toEqual(['no']);
  });

  it('let a Stack be taken down, unless they ask for actions', async () => {
    expect(await messages({ assert: 'size(stack.resources) > 0' }, bucket({}, 'delete'))).toEqual([]);
    const assert = 'stack.resources.all(r, r.action != "delete")';
    expect(await messages({ assert }, bucket({}, 'delete'))).toEqual(['no']);
  });

  it('are checked again as unknowns resolve', async () => {
    const check = policy({ assert: 'sum(stack.resources.map(r, r.properties.size)) <= 10' });
    const [a, b] = [
      (size: number | typeof UNKNOWN) => bucket({ size }, 'create', 'a'),
      (size: number | typeof UNKNOWN) => bucket({ size }, 'create', 'b'),
    ];
    expect((await check.checkPlan([a(UNKNOWN), b(UNKNOWN)])).undecided).toHaveLength(1);
    expect(await check.checkStep(a(6), () => [a(6), b(UNKNOWN)])).toEqual([]);
    expect(await check.checkStep(b(6), () => [a(6), b(6)])).toMatchObject([{ message: 'no' }]);
  });

  it('cope with the largest Stack', async () => {
    const subjects = Array.from({ length: 20_000 }, (_, index) => bucket({ tags: { Team: 'a' } }, 'same', `b${index}`));
    const rules = [
      { assert: 'stack.resources.all(r, r.properties.tags.Team == "a")' },
      { assert: 'resource.path != "b7"' },
    ];
    expect((await policy(...rules).checkPlan(subjects)).violations).toMatchObject([{ rule: 'r1', path: 'b7' }]);
  }, 60_000);
});

it('reports all that is wrong with a Policy', async () => {
  const problems = await checkPolicy({
    namespaceSelector: { matchExpressions: [{ key: 'a', operator: 'In' }] },
    rules: [
      { name: 'a', assert: 'resouce.path == ""', enforcement: 'mandatory' },
      { name: 'a', assert: '${true}', type: [] },
    ],
  });
  expect(problems.map(formatProblem)).toEqual([
    'spec.namespaceSelector: matchExpressions: In needs values',
    'spec.rules[0].assert: nothing is named "resouce"; did you mean "resource"?',
    'spec.rules[0].enforcement: expected one of Mandatory, Advisory; did you mean "Mandatory"?',
    expect.stringMatching(/^spec.rules\[1\].assert: .*without "\$\{\}"$/),
    'spec.rules[1].name: another rule has this name; choose another',
    'spec.rules[1].type: unknown field "type"; did you mean "types"?',
  ]);
});

it('reports AWS types that nothing can have, and keeps the rule for the others', async () => {
  const types = ['aws:s3:Buckett', 'aws:alb:*', 'aws:alb:Listener', 'aws:s3:Bucket', 'acme:db:User', '*:Role'];
  const rule = { name: 'a', types, assert: 'has(resource.properties.tags)' };
  expect((await checkPolicy({ rules: [rule] })).map(formatProblem)).toEqual([
    'spec.rules[0].types[0]: no type matches "aws:s3:Buckett"; did you mean "aws:s3:Bucket"?',
    expect.stringContaining('spec.rules[0].types[1]: no type matches "aws:alb:*"'),
  ]);
  expect(await messages(rule, bucket(), bucket({ tags: {} }))).toEqual(['no']);
});

it.each<[JsonMap | null, boolean]>([
  [null, true],
  [{}, true],
  [{ matchLabels: { env: 'prod' } }, true],
  [{ matchLabels: { env: 'prod', tier: 'web' } }, false],
  [{ matchExpressions: [{ key: 'env', operator: 'In', values: ['dev', 'prod'] }] }, true],
  [{ matchExpressions: [{ key: 'env', operator: 'NotIn', values: ['prod'] }] }, false],
  [{ matchExpressions: [{ key: 'tier', operator: 'NotIn', values: ['web'] }] }, true],
  [{ matchExpressions: [{ key: 'constructor', operator: 'Exists' }] }, false],
  [{ matchExpressions: [{ key: 'env', operator: 'DoesNotExist' }] }, false],
  [{ matchLabels: { env: 'dev' }, matchExpressions: [{ key: 'env', operator: 'Exists' }] }, false],
  [{ matchExpressions: [{ key: 'env', operator: 'Near', values: ['dev'] }] }, true],
])('selects a production namespace with %j: %s', (namespaceSelector, selected) => {
  expect(selectsNamespace({ namespaceSelector }, { env: 'prod' })).toBe(selected);
});

describe('the example pack', () => {
  const policies = ['no-public-buckets', 'no-open-ssh', 'required-tags'].map((name) => {
    const file = new URL(`../../../examples/policies/${name}.yaml`, import.meta.url);
    return { name, spec: (parse(readFileSync(file, 'utf8')) as { spec: JsonMap }).spec };
  });
  const group = (rule: ValueMap) =>
    subject('aws:ec2:SecurityGroup', { ingress: [{ protocol: 'tcp', fromPort: 22, toPort: 22, ...rule }] });
  const statement = (Statement: unknown) => subject('aws:s3:BucketPolicy', { policy: JSON.stringify({ Statement }) });
  const blocked = {
    blockPublicAcls: true,
    blockPublicPolicy: true,
    ignorePublicAcls: true,
    restrictPublicBuckets: true,
  };
  const separate = (rule: ValueMap) => subject('aws:vpc:SecurityGroupIngressRule', rule);

  it.each<[PolicySubject, string[]]>([
    [bucket({ tags: { Team: 'a' } }), []],
    [bucket({ tags: { team: 'a' } }), ['team-tag']],
    [bucket({}, 'delete'), []],
    [bucket({ tagsAll: { Team: 'a' } }), []],
    [subject('aws:s3:BucketAcl', { acl: 'private' }), []],
    [
      subject('aws:s3:BucketAcl', {
        accessControlPolicy: { grants: [{ grantee: { uri: 'http://acs.amazonaws.com/groups/global/AllUsers' } }] },
      }),
      ['no-public-grant'],
    ],
    [
      subject('aws:ec2:SecurityGroupRule', { type: 'ingress', protocol: '-1', cidrBlocks: ['0.0.0.0/0'] }),
      ['classic-rules'],
    ],
    [subject('aws:ec2:SecurityGroupRule', { type: 'egress', protocol: '-1', cidrBlocks: ['0.0.0.0/0'] }), []],
    [subject('aws:s3:BucketObject', { acl: 'public-read' }), ['no-public-acl']],
    [subject('aws:s3:BucketPublicAccessBlock', blocked), []],
    [subject('aws:s3:BucketPublicAccessBlock', { blockPublicAcls: true }), ['block-public-access']],
    [statement([{ Effect: 'Allow', Principal: '*' }]), ['no-public-principal']],
    [statement({ Effect: 'Allow', Principal: { AWS: ['arn', '*'] } }), ['no-public-principal']],
    [
      statement([
        { Effect: 'Deny', Principal: '*' },
        { Effect: 'Allow', Principal: { Service: 's3' } },
      ]),
      [],
    ],
    [subject('aws:ec2:SecurityGroup'), []],
    [group({ cidrBlocks: ['203.0.113.0/24'] }), []],
    [group({ cidrBlocks: ['0.0.0.0/0'], fromPort: 80, toPort: 80 }), []],
    [group({ cidrBlocks: ['0.0.0.0/0'] }), ['inline-rules']],
    [group({ ipv6CidrBlocks: ['::/0'], protocol: '-1', fromPort: 0, toPort: 0 }), ['inline-rules']],
    [separate({ ipProtocol: '-1', cidrIpv4: '0.0.0.0/0' }), ['separate-rules']],
    [separate({ ipProtocol: 'tcp', fromPort: 22, toPort: 22, referencedSecurityGroupId: 'sg' }), []],
  ])('judges %j', async (step, broken) => {
    const { violations, undecided } = await compilePolicies(policies, STACK).checkPlan([step]);
    expect(violations.map(({ rule }) => rule)).toEqual(broken);
    expect(violations.filter(({ message }) => message.includes('could not be evaluated'))).toEqual([]);
    expect(undecided).toEqual([]);
  });
});
