import { describe, expect, it } from 'vitest';
import getPolicyDocument from '../../../src/providers/aws/iam/get-policy-document.ts';
import { policyDocument } from '../../../src/providers/aws/policy-document.ts';
import { matches } from '../../../src/providers/compare.ts';
import { withDefaults } from '../../../src/providers/defaults.ts';
import type { JsonMap } from '../../../src/values/value.ts';

const base = { Effect: 'Allow', Action: 's3:GetObject', Resource: 'arn:aws:s3:::a/*' };
const policyOf = (Statement: unknown, more = {}) => JSON.stringify({ Version: '2012-10-17', Statement, ...more });
const same = (left: string, right: string) => matches(policyDocument({}), left, right);
const sameStatement = (left: object, right: object) =>
  same(policyOf([{ ...base, ...left }]), policyOf([{ ...base, ...right }]));

describe('comparing policies', () => {
  it.each([
    [{ Action: ['s3:GetObject'] }, {}],
    [{ Action: ['a:B', 'c:D', 'a:B'] }, { Action: ['C:d', 'a:B'] }],
    [{ Sid: '', Condition: {} }, {}],
    [{ Principal: '*' }, { Principal: { AWS: ['*'] } }],
    [{ Principal: { AWS: '210987654321' } }, { Principal: { AWS: ['arn:aws-cn:iam::210987654321:root'] } }],
    [
      { Condition: { Bool: { 'aws:SecureTransport': false } } },
      { Condition: { Bool: { 'AWS:securetransport': ['false'] } } },
    ],
    [
      { Condition: { NumericLessThan: { 's3:max-keys': 10 } } },
      { Condition: { NumericLessThan: { 's3:max-keys': '10' } } },
    ],
  ])('takes %j for %j', (left, right) => expect(sameStatement(left, right)).toBe(true));

  it.each([
    [{ Effect: 'Deny' }, {}],
    [{ Sid: 'Read' }, {}],
    [{ Resource: 'arn:aws:s3:::A/*' }, {}],
    [{ Action: ['s3:GetObject', 's3:PutObject'] }, {}],
    [{ Action: undefined, NotAction: 's3:GetObject' }, {}],
    [{ Principal: { Service: '*' } }, { Principal: '*' }],
    [{ Principal: { AWS: '210987654321' } }, { Principal: { AWS: 'arn:aws:iam::210987654321:role/root' } }],
    [{ Condition: { StringEquals: { 'aws:userid': 'a' } } }, { Condition: { StringEquals: { 'aws:userid': 'A' } } }],
    [{ Condition: { StringEquals: { 'aws:userid': '' } } }, {}],
    [{ Condition: { StringEquals: JSON.parse('{"__proto__": "a"}') as object } }, {}],
  ])('tells %j from %j', (left, right) => expect(sameStatement(left, right)).toBe(false));

  it('ignores the order of statements and the list around a lone one, but not the version', () => {
    const other = { ...base, Effect: 'Deny' };
    expect(same(policyOf([base, other]), policyOf([other, base]))).toBe(true);
    expect(same(policyOf(base), policyOf([base]))).toBe(true);
    expect(same(policyOf([base]), policyOf([base, other]))).toBe(false);
    expect(same(policyOf(base, { Version: undefined }), policyOf(base, { Version: '2008-10-17' }))).toBe(true);
    expect(same(policyOf(base, { Version: undefined }), policyOf(base))).toBe(false);
    expect(same(policyOf(base), 'not JSON')).toBe(false);
  });
});

describe('getPolicyDocument', () => {
  async function write(inputs: JsonMap) {
    const { json, minifiedJson } = await getPolicyDocument.invoke(
      undefined as never,
      withDefaults(getPolicyDocument, inputs),
    );
    expect(JSON.stringify(JSON.parse(json as string))).toBe(minifiedJson);
    return JSON.parse(json as string) as unknown;
  }

  it('groups principals and conditions, and writes policy variables', async () => {
    const statement = {
      actions: ['s3:GetObject'],
      resources: ['arn:aws:s3:::a/&{aws:username}/*', 'arn:aws:s3:::b/*'],
      principals: [
        { type: 'AWS', identifiers: ['111122223333'] },
        { type: 'Service', identifiers: ['ec2.amazonaws.com'] },
        { type: 'AWS', identifiers: ['210987654321'] },
      ],
      conditions: [
        { test: 'StringLike', variable: 's3:prefix', values: [''] },
        { test: 'StringLike', variable: 's3:prefix', values: ['home/'] },
        { test: 'StringLike', variable: 'constructor', values: ['x'] },
      ],
    };
    const everyone = { effect: 'Deny', notActions: ['s3:*'], principals: [{ type: '*', identifiers: ['*'] }] };
    expect(await write({ statements: [statement, everyone] })).toEqual({
      Version: '2012-10-17',
      Statement: [
        {
          ...base,
          Resource: ['arn:aws:s3:::a/${aws:username}/*', 'arn:aws:s3:::b/*'],
          Principal: { AWS: ['111122223333', '210987654321'], Service: 'ec2.amazonaws.com' },
          Condition: { StringLike: { 's3:prefix': ['', 'home/'], constructor: 'x' } },
        },
        { Effect: 'Deny', NotAction: 's3:*', Principal: '*' },
      ],
    });
  });

  it('lays statements over sources, and overrides over both, by sid', async () => {
    const policy = await write({
      sourcePolicyDocuments: [policyOf([{ ...base, Sid: 'A' }, base]), policyOf({ ...base, Sid: 'B' })],
      statements: [{ sid: 'A', actions: ['a:Own'] }],
      overridePolicyDocuments: [policyOf([{ Sid: 'B', Action: 'b:Override' }])],
    });
    expect(policy).toMatchObject({
      Statement: [{ Sid: 'A', Action: 'a:Own' }, base, { Sid: 'B', Action: 'b:Override' }],
    });
    await expect(write({ statements: [{ sid: 'A' }, { sid: 'A' }] })).rejects.toThrow(/same sid/);
  });
});
