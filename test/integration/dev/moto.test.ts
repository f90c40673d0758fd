import { SQS } from '@aws-sdk/client-sqs';
import { expect, test } from 'vitest';
import { useCloud } from '../../support/cloud.ts';

const cloud = await useCloud();

test('moto keeps resources until it is reset', async () => {
  const sqs = new SQS(cloud.config);
  const { QueueUrl } = await sqs.createQueue({ QueueName: 'jobs' });
  expect((await sqs.listQueues()).QueueUrls).toEqual([QueueUrl]);
  await cloud.reset();
  expect((await sqs.listQueues()).QueueUrls ?? []).toEqual([]);
});
