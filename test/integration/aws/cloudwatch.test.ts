import { expect, it } from 'vitest';
import { fieldsOf } from '../../support/conformance/resource.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables, { cpuAlarm } from './tables/cloudwatch.ts';

const harness = conformance(tables);

it("does not overwrite another's alarm of the same name", async () => {
  await harness.make('aws:cloudwatch:MetricAlarm', { ...cpuAlarm, name: 'taken' });
  harness.proxy.reset();
  const second = await harness.intend('aws:cloudwatch:MetricAlarm', { ...cpuAlarm, name: 'taken' });
  await expect(second.create()).rejects.toMatchObject({ kind: 'terminal' });
  expect(harness.proxy.writes()).toEqual([]);
});

it('leaves the drift of an alarm alone when another property is edited', async () => {
  const alarm = await (await harness.intend('aws:cloudwatch:MetricAlarm', cpuAlarm)).create();
  await alarm.twin().update({ ...cpuAlarm, threshold: 99, alarmDescription: 'By hand' });
  await alarm.update({ ...cpuAlarm, evaluationPeriods: 4 });
  expect(fieldsOf(await alarm.drift())).toEqual(['threshold']);
  expect(alarm.properties).toMatchObject({ evaluationPeriods: 4, threshold: 99, alarmDescription: 'By hand' });
});

it('does not take a log group for another whose name starts with its own', async () => {
  await harness.make('aws:cloudwatch:LogGroup', { name: '/app/web-2' });
  expect(await (await harness.intend('aws:cloudwatch:LogGroup', { name: '/app/web' })).find()).toEqual([]);
});
