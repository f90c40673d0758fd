import { expect, it } from 'vitest';
import { slowCloud } from '../../support/conformance/slow-cloud.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables from './tables/messaging.ts';

const harness = conformance(tables);

it('waits until the name of a deleted queue is free again', async () => {
  const message = 'You must wait 60 seconds after deleting a queue before you can create another with the same name.';
  const fault = harness.proxy.arm({
    kind: 'error',
    match: 'CreateQueue',
    status: 400,
    code: 'QueueDeletedRecently',
    message,
    times: 2,
  });
  expect((await harness.make('aws:sqs:Queue', { name: 'again' })).arn).toMatch(/:again$/);
  expect(fault.hits).toBe(2);
});

it("does not read a topic of another account, which a subscription's parent can be", async () => {
  const topic = Object.assign(await harness.intend('aws:sns:Topic', {}), {
    id: 'arn:aws:sns:us-east-1:999999999999:theirs',
  });
  expect(await topic.read()).toBeUndefined();
  expect(harness.proxy.calls).toEqual([]);
});

it('waits for an endpoint that confirms by itself, and shows no drift for its hidden password', async () => {
  const cloud = await slowCloud(harness);
  const topic = (await harness.make('aws:sns:Topic')).id;
  const inputs = {
    topic,
    protocol: 'https',
    endpoint: 'https://hook:hunter2@example.invalid/',
    endpointAutoConfirms: true,
  };
  const pending = cloud.show('GetSubscriptionAttributes', /(PendingConfirmation<\/key>\s*<value>)false/, '$1true', 3);
  cloud.show('GetSubscriptionAttributes', 'hunter2', '****');
  const subscription = await (await cloud.intend('aws:sns:TopicSubscription', inputs)).create();
  expect([pending.left, subscription.properties.pendingConfirmation]).toEqual([0, false]);
  expect(await subscription.drift()).toEqual([]);
});
