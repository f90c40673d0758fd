import { describe, expect, it } from 'vitest';
import { errorOf, run } from './harness.ts';

const A = 'aws:test:Thing';
const AWS = 'pulumi:providers:aws';

describe('defaultProvider', () => {
  const main = { type: AWS, defaultProvider: true, properties: { region: 'us-east-2' } };
  const east = { overrides: { region: 'us-east-2' } };

  it('serves the resources, instances and lookups of its package that name no other', async () => {
    const { errors, goal, lookups } = await run(
      {
        config: { 'aws:region': 'eu-west-1' },
        variables: { ami: { 'fn::aws:ec2:getAmi': {} } },
        resources: {
          main,
          west: { type: AWS, defaultProvider: false, properties: { region: 'us-west-2' } },
          a: { type: A },
          b: { type: A, options: { provider: '${west}' } },
          pet: { type: 'random:RandomPet' },
          site: { type: 'acme:web:Site' },
        },
        outputs: { zones: { 'fn::aws:getAvailabilityZones': {} } },
      },
      { components: [`{type: "acme:web:Site", resources: {it: {type: "${A}"}}}`] },
    );
    expect(errors).toEqual([]);
    const providers = ['a', 'site/it', 'b', 'pet'].map((path) => goal(path).provider);
    expect(providers).toEqual([east, east, { overrides: { region: 'us-west-2' } }, {}]);
    expect(lookups.map(({ provider }) => provider)).toEqual([east, east]);
  });

  it("leaves what its own settings come from to the Stack's Provider", async () => {
    const { errors, goal, lookups } = await run({
      variables: { found: { 'fn::aws:getRegion': {} }, region: '${found.names[0]}' },
      resources: { main: { ...main, properties: { region: '${region}' } }, a: { type: A } },
    });
    expect([errors, lookups[0]?.provider, goal('a').provider]).toEqual([[], {}, { overrides: { region: 'a' } }]);
  });

  it.each([
    [{ main: { ...main, properties: { accessKey: 'x' } } }, 'accessKey cannot be set in a Stack'],
    [{ main: { ...main, properties: { region: '${main.region}' } } }, 'cycle'],
    [{ main: { ...main, properties: { region: '${typo}' } } }, 'nothing is named'],
  ])('that is broken sends nothing to another region: %j', async (resources, message) => {
    const { errors, paths } = await run({ resources: { ...resources, a: { type: A } } });
    expect([errors, paths]).toEqual([[expect.stringContaining(message)], []]);
  });

  it.each([
    [{ a: main, b: main }, 'b.defaultProvider: a is the default provider of this package already'],
    [{ a: { type: A, defaultProvider: true } }, 'applies only to a provider'],
    [{ a: { ...main, when: false } }, 'may not have forEach or when'],
    [{ a: { ...main, forEach: ['x'] } }, 'may not have forEach or when'],
    [{ a: { ...main, defaultProvider: 'yes' } }, 'expected true or false'],
  ])('is refused in %j', async (resources, message) => {
    expect((await run({ resources })).errors).toEqual([expect.stringContaining(message)]);
  });
});

it("warns that an alias's type converts no resource, and still follows the old name", async () => {
  const aliased = (type: string) =>
    run({ resources: { a: { type: 'aws:s3:Bucket', options: { aliases: [{ name: 'old', type }] } } } });
  const changed = await aliased('aws:sqs:Queue');
  expect([changed.errors, changed.goal('a').options.aliases]).toEqual([[], ['old']]);
  expect(changed.warnings).toMatchObject([{ at: ['resources', 'a', 'options', 'aliases'] }]);
  expect(changed.warnings[0]?.message).toContain('is replaced');
  expect((await aliased('aws:s3/bucket:Bucket')).warnings).toEqual([]);
});

describe('habits from other tools get a cure', () => {
  it.each([
    ['${vpc.urn}', 'there are no URNs'],
    ['${replicas-1}', 'to subtract, put spaces around the "-"'],
    ['${replicas-s}', 'did you mean "replicas"?'],
    ['${length([1])}', 'use size()'],
  ])('%s', async (value, message) => {
    expect(await errorOf(value, { variables: { replicas: 2 } })).toContain(message);
  });

  it.each([
    [{ count: 3 }, 'forEach: ${range(3).map(i, string(i))}'],
    [{ forEach: 3 }, 'forEach: ${range(3).map(i, string(i))}'],
    [{ forEach: [{ name: 'x' }] }, 'zipMap(list.map(item, item.name), list)'],
  ])('%j', async (fields, message) => {
    const { errors } = await run({ resources: { a: { type: A, ...fields } } });
    expect(errors).toEqual([expect.stringContaining(message)]);
  });
});
