import { describe, expect, test } from 'vitest';
import { run } from '../program/harness.ts';
import { build, withArgs } from './components.ts';

describe('inputs', () => {
  test('are inferred from the args, with their comments', async () => {
    const { manifest } = await build(`
      enum Tier { Free = 'free', Paid = 'paid' }
      interface Common {
        /** Who pays. */
        team: string }
      interface Args extends Common {
        size: Input<'small' | 'large'>;
        tier?: Tier;
        /** @default 3 */ replicas: number;
        /** @default 'eu' */ zone?: Input<string>;
        /** The key. @secret */ key: Input<string>;
        public: Output<boolean>;
        ids: Input<readonly Input<string>[]>;
        tags?: Record<string, Input<string>>;
        rules: {
          /** TCP. */
          port: number; cidr?: Input<string> }[];
        either: string | number;
        extra: unknown;
      }
      /** Does things. */
      export default class extends ComponentResource {
        constructor(name: string, args: Args) { super('acme:x:BigThing', name, args); }
      }`);
    expect(manifest.metadata).toEqual({ name: 'big-thing-1.0.0' });
    expect(manifest.spec).toMatchObject({ type: 'acme:x:BigThing', description: 'Does things.' });
    const string = { type: 'string' };
    const rule = { port: { type: 'number', description: 'TCP.' }, cidr: { ...string, required: false } };
    expect(manifest.spec.inputs).toEqual({
      team: { ...string, description: 'Who pays.' },
      size: { ...string, enum: ['small', 'large'] },
      tier: { ...string, enum: ['free', 'paid'], required: false },
      replicas: { type: 'number', default: 3 },
      zone: { ...string, default: 'eu', required: false },
      key: { ...string, description: 'The key.', secret: true },
      public: { type: 'boolean' },
      ids: { type: 'array', items: string },
      tags: { type: 'object', items: string, required: false },
      rules: { type: 'array', items: { type: 'object', properties: rule } },
      either: { type: 'any' },
      extra: { type: 'any' },
    });
  });

  test.each([
    ['when: Date', 'the input when has the type Date, which cannot be written in a manifest'],
    ['hooks: { run(): void }[]', 'the input hooks[].run has the type () => void'],
    ['big: Input<bigint>', 'the input big has the type bigint'],
    ['vpc: aws.ec2.Vpc', 'the input vpc has the type Vpc, which is a resource'],
    ['tree: Tree', 'the input tree.children[] has the type Tree, which contains itself'],
    ['\n/** @secret */ key: string', 'the input key is secret, so its type must be Input<T>'],
    ['/** @secret */ key: Input<string>', 'TypeScript passes over this comment of the input key'],
    ['\n/** @default many */ count: number', 'spec.inputs.count.default: expected a number'],
  ])('%s is refused', async (field, message) => {
    await expect(build(`interface Tree { children: Tree[] } ${withArgs(field)}`)).rejects.toThrow(message);
  });
});

test.each([
  ["import 'node:fs';", /main\.ts:1:\d+: "node:fs" is built into Node/],
  ["import 'needs-node';", /needs-node\/index\.js:1:\d+: "crypto" is built into Node/],
  ["new aws.s3.Bucket('b', { forceDestory: true });", /main\.ts:1:\d+: .*'forceDestory' does not exist/],
  ['process.env;', /Cannot find name 'process'\. A Component runs without Node/],
  [`Object.assign(globalThis, { big: '${'x'.repeat(2 ** 20)}' });`, /more than the limit of 1024 KiB/],
])('a mistake is named: %#', async (code, message) => {
  const files = { 'node_modules/needs-node/index.js': "require('crypto');" };
  await expect(build(code + withArgs(''), {}, files)).rejects.toThrow(message);
});

test('one of several exports has to be chosen', async () => {
  const code = `${withArgs('')} export class Other extends Thing { constructor(name: string) { super(name, {}); } }`;
  await expect(build(code)).rejects.toThrow('exports several components; choose one of Thing, Other with --export');
  expect((await build(code, { export: 'Other' })).manifest.spec.type).toBe('acme:x:Thing');
});

test('packages and other files are bundled, fields are outputs, and the folder does not show', async () => {
  const files = {
    'node_modules/shout/index.js': 'module.exports = (text) => text.toUpperCase();',
    'node_modules/shout/index.d.ts': 'export default function shout(text: string): string;',
    'lib/check.ts': "export function check(text: string) {\n  if (!text) throw new Error('empty');\n}",
  };
  const code = `import shout from 'shout'; import { check } from './lib/check.ts';
    export class Thing extends ComponentResource {
      loud: Output<string>;
      constructor(name: string, args: { text: string }) {
        super('acme:x:Thing', name);
        check(args.text);
        console.log(args);
        this.loud = sdk.output(args.text).apply(shout);
      }
    }`;
  const { spec } = (await build(code, {}, files)).manifest;
  expect((await build(code, {}, files)).manifest.spec).toEqual(spec);
  const using = (text: string) =>
    run(
      { resources: { it: { type: 'acme:x:Thing', properties: { text } } }, outputs: { it: '${it}' } },
      { components: [{ namespace: 'team', name: 'thing', spec }] },
    );
  expect((await using('hi')).outputs).toEqual({ it: { loud: 'HI' } });
  expect((await using('')).errors).toEqual([expect.stringContaining('lib/check.ts:2: empty')]);
});
