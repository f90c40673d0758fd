import { describe, expect, it } from 'vitest';
import { BUILT_INS, STD_FUNCTIONS } from '../../../src/program/functions/built-ins.ts';
import { assetOf } from '../../../src/values/asset.ts';
import { hasSecret, hasUnknown, reveal, Secret, UNKNOWN } from '../../../src/values/value.ts';
import { attempt, errorOf, run, valueOf } from './harness.ts';

const world = {
  configMaps: {
    site: { 'index.html': 'abc', 'app.zip': 'PK', 'logo.png': new Uint8Array([255]) },
    css: { 'a.css': 'x' },
  },
  files: [
    { configMap: 'site', path: 'www' },
    { configMap: 'css', path: './www/css/' },
  ],
};

const MD5 = '900150983cd24fb0d6963f7d28e17f72';
const SHA1 = 'a9993e364706816aba3e25717850c26c9cd0d89d';
const SHA256 = 'ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad';
const SHA512 =
  'ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f';
const base64 = (hex: string) => Buffer.from(hex, 'hex').toString('base64');
const DIGESTS = Object.entries({
  md5: MD5,
  sha1: SHA1,
  sha256: SHA256,
  sha512: SHA512,
  base64sha256: base64(SHA256),
  base64sha512: base64(SHA512),
});

type Case = [name: string, argument: unknown, expected: unknown];

const FN: Case[] = [
  ['join', ['-', ['a', 1]], 'a-1'],
  ['split', [',', 'a,b'], ['a', 'b']],
  ['select', [1, ['a', 'b']], 'b'],
  ['toJSON', { b: 1, a: ['x'] }, '{"a":["x"],"b":1}'],
  ['toBase64', 'é', 'w6k='],
  ['fromBase64', 'w6k=', 'é'],
  ['sha1', 'abc', SHA1],
  ['length', ['a', 'b'], 2],
  ['singleOrNone', ['a'], 'a'],
  ['stringAsset', 'abc', assetOf('abc')],
  [
    'assetArchive',
    { a: assetOf('x'), d: { $archive: { b: assetOf('y') } } },
    { $archive: { a: assetOf('x'), 'd/b': assetOf('y') } },
  ],
];

const FN_FILES: Case[] = [
  ['readFile', './www/index.html', 'abc'],
  ['filebase64', 'www/logo.png', '/w=='],
  ['filebase64sha256', '${pulumi.cwd}/www/index.html', base64(SHA256)],
  ['fileAsset', 'www/index.html', assetOf('abc')],
  ['fileArchive', 'www/css', { $archive: { 'a.css': assetOf('x') } }],
  ['fileArchive', 'www/app.zip', { $archive: 'UEs=' }],
];

const STD: Case[] = [
  ['join', { input: ['a', 'b'], separator: ',' }, 'a,b'],
  ['split', { text: 'a,b', separator: ',' }, ['a', 'b']],
  ['replace', { text: 'a-b-c', search: '-', replace: '$&' }, 'a$&b$&c'],
  [
    'format',
    { input: '%s %03d %.1f %q %v %x %-2s|%%', args: ['a', -7, 1.25, 'q', [1], 255, 'z'] },
    'a -07 1.3 "q" [1] ff z |%',
  ],
  ['replace', { text: 'ab', search: '', replace: '-' }, '-a-b-'],
  ['replace', { text: 'a/b', search: '/', replace: '-' }, 'a-b'],
  ['formatlist', { input: '%s/%s', args: ['arn', ['a', 'b']] }, ['arn/a', 'arn/b']],
  ['formatlist', { input: '%s', args: ['a'] }, ['a']],
  ['basename', { input: 'www/css/a.css' }, 'a.css'],
  ['dirname', { input: 'www/css/a.css' }, 'www/css'],
  ['lower', { input: 'Ab' }, 'ab'],
  ['upper', { input: 'Ab' }, 'AB'],
  ['title', { input: 'hello wide-world' }, 'Hello Wide-World'],
  ['strrev', { input: 'a😀' }, '😀a'],
  ['chomp', { input: '\na\r\n\n' }, '\na'],
  ['trimspace', { input: ' a\n' }, 'a'],
  ['trim', { input: '?!a?b!', cutset: '!?' }, 'a?b'],
  ['trimprefix', { input: 'aab', prefix: 'a' }, 'ab'],
  ['trimsuffix', { input: 'abb', suffix: 'b' }, 'ab'],
  ['startswith', { input: 'ab', prefix: 'a' }, true],
  ['endswith', { input: 'ab', suffix: 'a' }, false],
  ['substr', { input: 'hello', offset: -3, length: 2 }, 'll'],
  ['indent', { input: 'a\nb', spaces: 2 }, 'a\n  b'],
  ['tostring', { input: 1 }, '1'],
  ['tonumber', { input: '1.5' }, 1.5],
  ['tobool', { input: 'true' }, true],
  ['length', { input: { a: 1 } }, 1],
  ['concat', { input: [['a'], [['b']]] }, ['a', ['b']]],
  ['merge', { input: [{ a: 1, b: 1 }, { b: 2 }] }, { a: 1, b: 2 }],
  ['keys', { input: { b: 1, a: 2 } }, ['a', 'b']],
  ['values', { input: { b: 1, a: 2 } }, [2, 1]],
  ['lookup', { map: { a: 1 }, key: 'constructor', default: 2 }, 2],
  ['zipmap', { keys: ['a'], values: [1] }, { a: 1 }],
  ['element', { input: ['a', 'b'], index: 3 }, 'b'],
  ['slice', { list: [1, 2, 3], from: 1, to: 2 }, [2]],
  ['slice', { list: [1, 2, 3], from: -2, to: -1 }, [2]],
  ['index', { input: ['a', { b: 1 }], element: { b: 1 } }, 1],
  ['chunklist', { input: [1, 2, 3], size: 2 }, [[1, 2], [3]]],
  ['flatten', { input: [1, [2, [3]]] }, [1, 2, 3]],
  ['reverse', { input: [1, 2] }, [2, 1]],
  ['sort', { input: [10, 9] }, [9, 10]],
  ['distinct', { input: ['b', 'a', 'b'] }, ['b', 'a']],
  ['compact', { input: ['a', '', null] }, ['a']],
  ['coalesce', { input: ['', 'a'] }, 'a'],
  ['coalescelist', { input: [[], [1]] }, [1]],
  ['contains', { input: ['a'], element: 'a' }, true],
  ['alltrue', { input: [true, false] }, false],
  ['anytrue', { input: [true, false] }, true],
  ['alltrue', { input: [true, 'true'] }, true],
  ['anytrue', { input: ['false', false] }, false],
  ['range', { limit: 4, start: 1 }, [1, 2, 3]],
  ['sum', { input: [1, 2] }, 3],
  ['min', { input: [2, 1] }, 1],
  ['max', { input: [1, 2] }, 2],
  ['abs', { input: -1 }, 1],
  ['ceil', { input: 1.2 }, 2],
  ['floor', { input: 1.8 }, 1],
  ['jsonencode', { input: [1] }, '[1]'],
  ['jsondecode', { input: '{"a":1}' }, { a: 1 }],
  ['base64encode', { input: 'a' }, 'YQ=='],
  ['base64decode', { input: 'YQ==' }, 'a'],
  ['urlencode', { input: 'a b&/~*' }, 'a+b%26%2F~%2A'],
  [
    'cidrsubnets',
    { input: '10.1.0.0/16', newbits: [4, 4, 8, 4] },
    ['10.1.0.0/20', '10.1.16.0/20', '10.1.32.0/24', '10.1.48.0/20'],
  ],
  ['cidrsubnet', { input: '172.16.0.0/12', newbits: 4, netnum: 2 }, '172.18.0.0/16'],
  ['cidrsubnet', { input: 'fd00:fd12:3456:7890::/56', newbits: 16, netnum: 162 }, 'fd00:fd12:3456:7800:a200::/72'],
  ['cidrhost', { input: '10.12.112.0/20', host: 268 }, '10.12.113.12'],
  ['cidrhost', { input: '10.0.0.0/24', host: -2 }, '10.0.0.254'],
  ['cidrnetmask', { input: '172.16.0.0/12' }, '255.240.0.0'],
  ...DIGESTS.map(([name, digest]): Case => [name, { input: 'abc' }, digest]),
];

const STD_FILES: Case[] = [
  ['file', 'abc'],
  ['filebase64', 'YWJj'],
  ...DIGESTS.map(([name, digest]) => [`file${name}`, digest]),
].map(([name = '', expected]) => [name, { input: 'www/index.html' }, expected]);

const std = (name: string, given: unknown) => ({
  'fn::invoke': { function: `std:${name}`, arguments: given, return: 'result' },
});

/** The call once for each of its arguments, with that one changed. */
function variants([name, argument]: Case, isStd: boolean, change: (value: unknown) => unknown): unknown[] {
  if (isStd)
    return Object.entries(argument as object).map(([key, value]) =>
      std(name, { ...(argument as object), [key]: change(value) }),
    );
  if (!['join', 'split', 'select'].includes(name)) return [{ [`fn::${name}`]: change(argument) }];
  const operands = argument as unknown[];
  return operands.map((operand, index) => ({ [`fn::${name}`]: operands.with(index, change(operand)) }));
}

it('has a case for every function', () => {
  const names = (cases: Case[]) => new Set(cases.map(([name]) => name));
  expect(names([...STD, ...STD_FILES])).toEqual(new Set(Object.keys(STD_FUNCTIONS)));
  const missing = Object.keys(BUILT_INS).filter((name) => !names([...FN, ...FN_FILES]).has(name));
  expect(missing).toEqual(['secret', 'unsecret', 'pulumiResourceName', 'pulumiResourceType']);
});

it.each([...FN, ...FN_FILES])('fn::%s of %j', async (name, argument, expected) => {
  expect(await valueOf({ [`fn::${name}`]: argument }, world)).toEqual(expected);
});

it.each([...STD, ...STD_FILES])('std:%s of %j', async (name, argument, expected) => {
  expect(await valueOf(std(name, argument), world)).toEqual(expected);
});

it.each([
  ...FN.map((each) => [each[0], each, false] as const),
  ...STD.map((each) => [`std:${each[0]}`, each, true] as const),
])('%s passes on secrets, unknowns and dependencies from each argument', async (_, given, isStd) => {
  for (const call of variants(given, isStd, (value) => ({ 'fn::secret': value }))) {
    const value = (await valueOf(call)) ?? null;
    expect([value instanceof Secret, reveal(value)]).toEqual([true, given[2]]);
  }
  for (const value of variants(given, isStd, () => '${vpc.id}')) {
    const resources = { vpc: { type: 'aws:a:A' }, user: { type: 'aws:a:A', properties: { value } } };
    const { goal, errors } = await run({ resources }, { planning: true });
    expect([errors, goal('user').inputs, goal('user').dependencies]).toEqual([[], { value: UNKNOWN }, ['vpc']]);
  }
});

it('keeps null as it is in std:tostring', async () => {
  expect(await attempt(std('tostring', { input: null }))).toEqual({ value: undefined, errors: [] });
});

it("leaves CEL's helpers as lenient as their std: namesakes are strict", async () => {
  expect(await valueOf('${["x/a/y".replace("/a/", "-"), lookup({}, "a", null), coalesce("", null)]}')).toEqual([
    'x-y',
    null,
    null,
  ]);
});

it('marks and unmarks secrets', async () => {
  expect(await valueOf({ 'fn::unsecret': { a: '${pw}' } })).toEqual({ a: 'hunter2' });
  expect(hasSecret(await valueOf({ 'fn::toJSON': { deep: ['${pw}'] } }))).toBe(true);
  expect(reveal((await valueOf({ 'fn::secret': ['${vpc}'] })) ?? null)).toEqual(['id-vpc']);
  expect(await valueOf({ 'fn::select': [0, ['a', '${pw}', '${vpc.id}']] }, { planning: true })).toBe('a');
  expect(hasUnknown(await valueOf({ 'fn::secret': '${vpc.id}' }, { planning: true }))).toBe(true);
});

it("takes Pulumi's other spellings", async () => {
  expect(await valueOf({ 'Fn::ToJSON': ['${vpc}'] })).toBe('["id-vpc"]');
  expect(await valueOf({ 'Fn::Invoke': { Function: 'std:index:upper', Arguments: { input: 'a' } } })).toEqual({
    result: 'A',
  });
  expect(await valueOf({ 'fn::std:index/upper:upper': { input: 'a' } })).toEqual({ result: 'A' });
  expect(await valueOf([{ 'fn::pulumiResourceName': '${vpc}' }, { 'fn::pulumiResourceType': '${vpc}' }])).toEqual([
    'vpc',
    'aws:ec2:Vpc',
  ]);
});

it.each([
  [{ 'fn::toJson': 1, other: 2 }, 'the only key'],
  [{ 'fn::jion': [] }, 'unknown function fn::jion; did you mean "join"?'],
  [{ 'fn::join': ['a'] }, 'expected a list of 2: [delimiter, values]'],
  [{ 'fn::toBase64': 123456789012 }, 'put it in quotes'],
  [{ 'fn::fromBase64': '${pw}!' }, 'not valid base64'],
  [{ 'fn::select': [2, ['a']] }, 'has no index 2'],
  [{ 'fn::singleOrNone': [1, 2] }, 'more than one'],
  [{ 'fn::remoteAsset': 'https://example.com' }, 'downloads nothing'],
  [{ 'fn::assetArchive': { a: 'text' } }, 'an asset or an archive'],
  [{ 'fn::assetArchive': { '../a': assetOf('x') } }, 'may not lead out'],
  [std('replace', { text: 'a1', search: '/[0-9]/', replace: '' }), 'a pattern between slashes is not supported'],
  [std('regex', { pattern: 'a', string: 'a' }), 'std:regex is not supported'],
  [std('split', { text: 'a', separator: ',', limit: 1 }), 'unknown argument "limit"'],
  [std('lookup', { map: { a: 1 }, key: '${pw}' }), 'the map lacks the key, and there is no default'],
  [std('coalesce', { input: ['', null] }), 'every item is empty'],
  [std('index', { input: ['a'], element: '${pw}' }), 'the list lacks the element'],
  [std('formatlist', { input: '%s%s', args: [['a'], []] }), 'the same length'],
  [std('formatlist', { input: 'x'.repeat(1000) + '%d', args: ['${range(10000)}'] }), '8 MiB'],
  [std('cidrsubnets', { input: '10.0.0.0/16', newbits: [1, 2, 1] }), 'no room'],
  [std('uuid', {}), 'use a random: resource'],
  [std('upper', { inptu: 'a' }), 'unknown argument "inptu"; did you mean "input"?'],
  [std('format', { input: '%s %s', args: ['a'] }), 'more verbs than arguments'],
  [std('cidrsubnet', { input: '10/8', newbits: 1, netnum: 0 }), 'expected a network'],
  [{ 'fn::readFile': '/etc/hostname' }, 'must be relative'],
  [{ 'fn::readFile': 'www/../../package.json' }, 'may not lead out'],
  [{ 'fn::readFile': 'package.json' }, 'nothing in spec.files provides "package.json"'],
  [{ 'fn::readFile': 'www/index.htm' }, 'did you mean "www/index.html"?'],
  [{ 'fn::readFile': 'www/logo.png' }, 'not UTF-8'],
  [{ 'fn::readFile': '${pw}' }, 'may not be secret'],
])('refuses %j', async (value, message) => {
  const error = await errorOf(value, world);
  expect(error).toContain(message);
  expect(error).not.toContain('hunter2');
});

describe('files', () => {
  it('archives the ConfigMaps at every depth of a folder', async () => {
    const archive = await valueOf({ 'fn::assetArchive': { '.': { 'fn::fileArchive': './www' } } }, world);
    expect(Object.keys((archive as { $archive: object }).$archive)).toEqual([
      'index.html',
      'app.zip',
      'logo.png',
      'css/a.css',
    ]);
  });

  it('are unknown where ConfigMaps cannot be read', async () => {
    const environment = { configMap: () => Promise.resolve(undefined) };
    expect(await attempt({ 'fn::readFile': 'www/a' }, { ...world, environment })).toEqual({
      value: UNKNOWN,
      errors: [],
    });
  });
});

describe('lookups', () => {
  it('reach the monitor in the long and the short form, with their provider and dependencies', async () => {
    const { lookups, outputs, goal } = await run(`
      variables:
        long:
          fn::invoke: {function: "aws:ec2:getAmi", arguments: {vpc: "\${vpc}", none: null}, return: id, options: {provider: other}}
        short: {"fn::aws:getAvailabilityZones": {}}
      resources:
        vpc: {type: aws:ec2:Vpc}
        server: {type: aws:ec2:Instance, properties: {ami: "\${long}"}}
      outputs: {zone: "\${short.names[1]}"}`);
    expect(lookups).toMatchObject([
      { token: 'aws:getAvailabilityZones', arguments: {}, provider: {}, dependencies: [] },
      {
        arguments: { vpc: 'id-vpc' },
        provider: { ref: 'other' },
        dependencies: ['vpc'],
        origin: { at: ['variables', 'long', 'fn::invoke'] },
      },
    ]);
    expect(goal('server')).toMatchObject({ inputs: { ami: 'ami-1' }, dependencies: ['vpc'] });
    expect(outputs).toEqual({ zone: 'b' });
  });

  it('give a secret for a secret argument', async () => {
    const call = { function: 'aws:a:get', arguments: { name: '${pw}' }, return: 'id' };
    expect(await valueOf({ 'fn::invoke': call })).toBeInstanceOf(Secret);
  });
});
