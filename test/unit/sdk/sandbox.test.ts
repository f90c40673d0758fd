import { describe, expect, test } from 'vitest';
import { Secret, UNKNOWN } from '../../../src/values/value.ts';
import { cases, lineOf, runCase } from './run-case.ts';

describe('inputs', () => {
  test('plain ones drive loops, and an Input inside one keeps its own dependencies', async () => {
    const rules = [
      { name: 'x', cidr: '${vpc.id}' },
      { name: 'y', cidr: 'fixed' },
    ];
    const { errors, paths, goal } = await runCase('loop', { inputs: { count: 2, rules }, planning: true });
    expect(errors).toEqual([]);
    expect(paths).toEqual(['it/b0', 'it/b1', 'it/x', 'it/y', 'vpc']);
    expect(goal('it/x')).toMatchObject({ inputs: { tags: { tag: UNKNOWN } }, dependencies: ['vpc'] });
    expect(goal('it/y')).toMatchObject({ inputs: { tags: { tag: 'fixed' } }, dependencies: [] });
  });

  test('an absent Input is undefined, and the name of a loop element has no brackets', async () => {
    const { outputs } = await runCase('echo', { entry: { forEach: ['a/b'] } });
    expect(outputs.it).toEqual({ 'a/b': { text: 'absent', name: 'it-a-b' } });
  });

  test.each([
    ['${size(vpc.id)}', 'the input count must be known at plan time, but depends on vpc'],
    ['${size(pw)}', 'the input count may not be secret'],
  ])('a plain one cannot be %s', async (count, message) => {
    const { errors } = await runCase('loop', { inputs: { count }, planning: true });
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  test('what a plain one came from is a dependency of the children', async () => {
    const { goal } = await runCase('loop', { inputs: { count: '${size(vpc.id)}' } });
    expect(goal('it/b0').dependencies).toEqual(['vpc']);
  });

  test('a plain one from a failed step holds the instance back without a problem', async () => {
    const { errors, paths } = await runCase('loop', { inputs: { count: '${size(vpc.id)}' }, step: () => false });
    expect([errors, paths]).toEqual([[], ['vpc']]);
  });
});

describe('apply', () => {
  test('carries values, secrecy and dependencies', async () => {
    const { errors, goal, outputs } = await runCase('flow', { inputs: { text: '${pw}' } });
    expect(errors).toEqual([]);
    const { inputs, dependencies } = goal('it/c');
    expect(inputs).toMatchObject({ part: expect.any(Secret), mixed: { fromA: 'id-it/a', hidden: expect.any(Secret) } });
    expect([(inputs?.part as Secret).reveal(), (inputs?.size as Secret).reveal()]).toEqual(['ARN-IT/A', 2]);
    expect(dependencies).toEqual(['it/a', 'it/b']);
    expect(outputs.it).toEqual({ late: 'id-it/a+id-it/b', promised: 7 });
  });

  test('does not run on an unknown, and leaves what is beside it known', async () => {
    const { errors, goal } = await runCase('flow', { inputs: { text: 'plain' }, planning: true });
    expect(errors).toEqual([]);
    expect(goal('it/c').inputs).toMatchObject({ part: UNKNOWN, mixed: { fromA: UNKNOWN, fixed: 1 } });
  });

  test('holds back what follows a failed step', async () => {
    const { errors, paths } = await runCase('chain', { step: ({ path }) => path !== 'it/b1' });
    expect([errors, paths]).toEqual([[], ['it/b0', 'it/b1', 'vpc']]);
  });

  test('works for more instances than a worker keeps', async () => {
    const keys = Array.from({ length: 70 }, (_, index) => `k${index}`);
    const { errors, outputs, goal } = await runCase('chain', { entry: { forEach: keys } });
    expect(errors).toEqual([]);
    expect(outputs.it).toEqual(Object.fromEntries(keys.map((key) => [key, { last: `id-it[${key}]/b2!` }])));
    expect(goal('it[k0]/b2').inputs).toEqual({ tags: { tag: 'after id-it[k0]/b1' } });
  });

  test('takes a rejection that was handled', async () => {
    expect((await runCase('recovers')).outputs.it).toEqual({ text: 'recovered' });
  });

  test('treats __proto__ and constructor as ordinary keys', async () => {
    const { outputs } = await runCase('keys');
    expect(JSON.stringify(outputs.it)).toBe('{"copy":{"__proto__":1,"constructor":2}}');
  });
});

describe('children', () => {
  test('of a nested component get its path and options', async () => {
    const { errors, goal, outputs } = await runCase('nested');
    expect(errors).toEqual([]);
    expect(goal('it/pair/second')).toMatchObject({
      name: 'it-pair-second',
      options: { protect: true, aliases: ['it/old/second'] },
      dependencies: ['it/gate', 'it/pair/first'],
    });
    expect(goal('it/after').dependencies).toEqual(['it/gate', 'it/pair/first', 'it/pair/second']);
    expect(goal('it/after').options).toEqual({ ignoreChanges: ['tags'] });
    expect(outputs.it).toEqual({ second: 'id-it/pair/second' });
  });

  test('of a nested component are held back with it', async () => {
    const { errors, paths } = await runCase('nested', { step: ({ path }) => path !== 'it/gate' });
    expect([errors, paths]).toEqual([[], ['it/gate', 'vpc']]);
  });

  test('may be lookups, reads, providers, stack references and YAML Components', async () => {
    const { errors, outputs, lookups, goal } = await runCase('others', {
      components: ['{type: "acme:x:Inner", inputs: {given: string}, outputs: {echoed: "${given}"}}'],
      stacks: { 'platform/network': { zone: 'z' } },
    });
    expect(errors).toEqual([]);
    expect(lookups).toMatchObject([{ token: 'aws:ec2:getAmi', provider: { overrides: { region: 'us-west-2' } } }]);
    expect(goal('it/vpc').get).toEqual({ id: 'vpc-1' });
    const code = { $archive: { 'a.txt': { $asset: 'w6k=' } } };
    expect(outputs.it).toEqual({ echoed: 'ami-1', vpc: 'id-it/vpc', code, remote: 'z' });
  });
});

describe('errors', () => {
  test.each([
    ['throws', 'no good'],
    ['throwsUnheard', 'no good'],
    ['throwsLater', 'cannot use plain'],
    ['createsLater', 'a resource cannot be created inside apply'],
    ['twice', 'two resources have this name'],
    ['asText', 'an Output has no value yet to turn into text'],
    ['notData', 'a Map cannot be a property'],
    ['knot', 'these wait for each other: tied -> apply -> tied'],
    ['clock', 'the clock is not available'],
    ['date', 'the clock is not available'],
    ['random', 'Math.random is not available'],
    ['environment', "'process' is not defined; a Component has no files, network, environment"],
    ['recursion', 'the calls nest deeper than the stack allows'],
    ['deepJson', 'the calls nest deeper than the stack allows'],
  ])('%s names its line', async (scenario, message) => {
    const { errors } = await runCase(scenario, { inputs: { text: 'plain' } });
    expect(errors).toEqual([expect.stringContaining(`${lineOf(scenario)}: ${message}`)]);
  });

  test.each([
    ['hangs', 'the promise never settles'],
    ['ownParent', 'these wait for each other'],
  ])('%s ends the run', async (scenario, message) => {
    expect((await runCase(scenario)).errors).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    ['throwsLater', 'the code threw an error, which is not shown'],
    ['stashes', 'the code threw an error, which is not shown'],
    ['createsLater', 'a resource cannot be created inside apply'],
  ])('%s does not show a secret', async (scenario, message) => {
    const { errors } = await runCase(scenario, { inputs: { text: '${pw}' } });
    expect(errors).toEqual([expect.stringContaining(`${lineOf(scenario)}: ${message}`)]);
    expect(errors[0]).not.toContain('hunter2');
  });

  const header = '//plumbline:1 {"inputs":{},"files":[],"spans":[]}\n';
  const answering = (reply: object) =>
    `${header}globalThis.__plumbline = {handle() {}, collect: () => ${JSON.stringify(JSON.stringify(reply))}}`;
  test.each([
    ['new Bucket()', 'expected what `plumb component build` writes'],
    ['//plumbline:2 {}\n', 'a newer plumb built this program'],
    [`${header}syntax error`, 'expecting'],
    [answering({ nodes: 1 }), 'does not answer as the SDK does'],
    [answering({ nodes: [], outcomes: [[0, { value: { map: [['a', { node: 99, keys: [] }]] } }]] }), 'does not answer'],
  ])('a program that was not built is refused: %#', async (program, message) => {
    const edited = { ...cases, spec: { ...cases.spec, version: '2.0.0', program } };
    expect((await runCase('echo', { components: [edited] })).errors).toEqual([expect.stringContaining(message)]);
  });
});

test('an instance sees nothing of the host, nor of an earlier instance', async () => {
  const { outputs } = await runCase('globals', { entry: { forEach: ['a', 'b'] } });
  const pristine = { found: [], offset: 0, visits: 1 };
  expect(outputs.it).toEqual({ a: pristine, b: pristine });
});
