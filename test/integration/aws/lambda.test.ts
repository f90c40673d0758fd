import { describe, expect, it } from 'vitest';
import { slowCloud } from '../../support/conformance/slow-cloud.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables, { codeOf, functionInputs } from './tables/lambda.ts';

const harness = conformance(tables);

describe('a function', () => {
  const STATE = /"State": ?"Active"/;
  const create = async (change = {}) => {
    const inputs = { ...(await functionInputs(harness)), ...change };
    return { inputs, made: await (await harness.intend('aws:lambda:Function', inputs)).create() };
  };

  it('is made once its role has spread, and is waited for', async () => {
    const cloud = await slowCloud(harness);
    const intent = await cloud.intend('aws:lambda:Function', await functionInputs(harness));
    const message = 'The role defined for the function cannot be assumed by Lambda.';
    harness.proxy.arm({
      kind: 'error',
      match: 'CreateFunction',
      status: 400,
      code: 'InvalidParameterValueException',
      message,
    });
    const pending = cloud.show('GetFunction', STATE, '"State": "Pending"', 3);
    await intent.create();
    expect(harness.proxy.callsTo('CreateFunction')).toHaveLength(2);
    expect([pending.left, cloud.progress.at(-1)]).toEqual([0, 'waiting for the function to be ready']);

    cloud.show('GetFunction', STATE, '"State": "Failed", "StateReason": "The subnet is out of addresses"');
    await expect(intent.update(undefined, true)).rejects.toThrow(/out of addresses/);
  });

  it('fails a read from which Lambda withheld the tags', async () => {
    const cloud = await slowCloud(harness);
    const made = await (await cloud.intend('aws:lambda:Function', await functionInputs(harness))).create();
    cloud.show(
      'GetFunction',
      '"Tags":',
      '"TagsError": {"ErrorCode": "AccessDeniedException", "Message": "no"}, "Withheld":',
    );
    await expect(made.read()).rejects.toThrow(/AccessDeniedException/);
  });

  it('publishes a version for each change, after an overlapping update has ended', async () => {
    const { inputs, made } = await create({ publish: true });
    expect(made.properties.version).toBe('1');
    const message = 'The operation cannot be performed at this time. An update is in progress';
    harness.proxy.arm({
      kind: 'error',
      match: 'UpdateFunctionCode',
      status: 409,
      code: 'ResourceConflictException',
      message,
    });
    await made.update({ ...inputs, code: codeOf('again') });
    expect(made.properties).toMatchObject({ version: '2', qualifiedArn: `${made.made.arn}:2` });
  });

  it('is sent the settings that changed, and is told of those that were removed', async () => {
    const { inputs, made } = await create();
    const change = {
      architectures: ['arm64'],
      kmsKeyArn: 'arn:aws:kms:us-east-1:123456789012:key/1',
      deadLetterConfig: { targetArn: 'arn:aws:sqs:us-east-1:123456789012:dead' },
      tracingConfig: { mode: 'Active' },
      ephemeralStorage: { size: 1024 },
      loggingConfig: { logFormat: 'JSON', logGroup: 'shared' },
    };
    const sent = async (next: object) => {
      harness.proxy.reset();
      await made.update({ ...inputs, ...next });
      return harness.proxy.callsTo('UpdateFunctionConfiguration').map(({ params }) => params);
    };
    expect(await sent(change)).toEqual([
      {
        FunctionName: made.id,
        KMSKeyArn: change.kmsKeyArn,
        'DeadLetterConfig.TargetArn': change.deadLetterConfig.targetArn,
        'TracingConfig.Mode': 'Active',
        'EphemeralStorage.Size': '1024',
        'LoggingConfig.LogFormat': 'JSON',
        'LoggingConfig.LogGroup': 'shared',
      },
    ]);
    expect(harness.proxy.callsTo('UpdateFunctionCode')).toMatchObject([{ params: { 'Architectures.0': 'arm64' } }]);
    Object.assign(made.properties, change);
    expect(await sent({})).toMatchObject([
      {
        KMSKeyArn: '',
        'DeadLetterConfig.TargetArn': '',
        'TracingConfig.Mode': 'PassThrough',
        'LoggingConfig.LogFormat': 'Text',
      },
    ]);
  });
});

it("finds a permission again after its state was lost, and not another path's", async () => {
  const target = await harness.make('aws:lambda:Function', await functionInputs(harness));
  const inputs = { function: target.name, action: 'lambda:InvokeFunction', principal: 'sns.amazonaws.com' };
  await harness.make('aws:lambda:Permission', inputs);
  const ours = await (await harness.intend('aws:lambda:Permission', inputs)).create();
  expect(await Object.assign(ours.twin(), { name: '' }).find()).toMatchObject([{ id: ours.id }]);
});
