import { runComponent, type Mocks } from 'plumbline/testing';
import { expect, test, vi } from 'vitest';

// The first run builds the Component.
vi.setConfig({ testTimeout: 120_000 });

const page = new URL('page.ts', import.meta.url);
const inputs = { html: '<h1>Hello</h1>' };

const mocks: Mocks = {
  resource({ type }) {
    if (type === 'aws:s3:Bucket') return { id: 'hello', arn: 'arn:aws:s3:::hello' };
    if (type === 'aws:s3:BucketWebsiteConfiguration') return { websiteEndpoint: 'hello.example' };
    return undefined;
  },
};

test('serves the page from its bucket', async () => {
  const run = await runComponent(page, { name: 'site', inputs, mocks });

  expect(run.resource('site/page').inputs).toMatchObject({ bucket: 'hello', content: '<h1>Hello</h1>' });
  expect(run.outputs).toEqual({ bucket: 'hello', endpoint: 'hello.example' });
});

test('lets everyone read objects and nothing else, once the access block allows it', async () => {
  const policy = (await runComponent(page, { name: 'site', inputs, mocks })).resource('site/policy');

  expect(JSON.parse(policy.inputs.policy as string).Statement).toEqual([
    { Effect: 'Allow', Principal: '*', Action: ['s3:GetObject'], Resource: ['arn:aws:s3:::hello/*'] },
  ]);
  expect(policy.dependencies).toContain('site/access');
});

test('needs a page', async () => {
  await expect(runComponent(page)).rejects.toThrow('html: a value is required');
});
