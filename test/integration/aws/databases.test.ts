import {
  CreateDBParameterGroupCommand,
  CreateOptionGroupCommand,
  DeleteDBInstanceCommand,
  DescribeDBSnapshotsCommand,
  ModifyDBInstanceCommand,
  RDSClient,
} from '@aws-sdk/client-rds';
import { describe, expect, it } from 'vitest';
import { fieldsOf } from '../../support/conformance/resource.ts';
import { sentBy, slowCloud } from '../../support/conformance/slow-cloud.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables, { orders, postgres } from './tables/databases.ts';
import { zones } from './tables/load-balancing.ts';

const harness = conformance(tables);

describe('a database', () => {
  const STATUS = /<DBInstanceStatus>\w+</;
  const status = (name: string) => ['DescribeDBInstances', STATUS, `<DBInstanceStatus>${name}<`] as const;
  const create = async (change = {}) => (await harness.intend('aws:rds:Instance', { ...postgres, ...change })).create();
  const slowly = async () => {
    const cloud = await slowCloud(harness);
    return { cloud, db: await cloud.intend('aws:rds:Instance', postgres) };
  };

  it('is waited for, with progress, and one that fails is reported and still counts as there', async () => {
    const { cloud, db } = await slowly();
    const creating = cloud.show(...status('creating'), 3);
    await db.create();
    expect(creating.left).toBe(0);
    expect(cloud.progress).toContain('waiting for the database to be available');

    cloud.show(...status('incompatible-network'));
    await expect(db.update(undefined, true)).rejects.toMatchObject({
      kind: 'terminal',
      message: expect.stringContaining('incompatible-network'),
    });
    expect(await db.read()).toBeDefined();
  });

  it('is finished after a stop without a write, so its password is not set again', async () => {
    const { cloud, db } = await slowly();
    await db.create();
    const creating = cloud.show(...status('backing-up'), 3);
    harness.proxy.reset();
    await db.update(undefined, true);
    expect([creating.left, harness.proxy.writes()]).toEqual([0, []]);
  });

  it('shows no drift for a change that waits for the maintenance window', async () => {
    const { cloud, db } = await slowly();
    await db.create();
    db.applied = db.prepare({ ...postgres, instanceClass: 'db.r6g.large', engineVersion: '17' });
    expect(fieldsOf(await db.drift()).sort()).toEqual(['engineVersion', 'instanceClass']);
    const pending = '<DBInstanceClass>db.r6g.large</DBInstanceClass><EngineVersion>17.2</EngineVersion>';
    cloud.show(
      'DescribeDBInstances',
      '</DBInstance>',
      `<PendingModifiedValues>${pending}</PendingModifiedValues></DBInstance>`,
    );
    expect(await db.drift()).toEqual([]);
    expect(db.properties.engineVersionActual).toBe('16.3');
  });

  it('does not take 16.3 for version 1', async () => {
    const db = await create();
    db.applied = db.prepare({ ...postgres, engineVersion: '1' });
    expect(fieldsOf(await db.drift())).toEqual(['engineVersion']);
  });

  it.each([
    [{ engineVersion: '16.2' }, []],
    [{ engineVersion: '16.2', autoMinorVersionUpgrade: false }, ['autoMinorVersionUpgrade', 'engineVersion']],
    [{ engineVersion: '16.10' }, ['engineVersion']],
    [{ engineVersion: '15.2' }, ['engineVersion']],
  ])('that runs 16.3 and declares %j drifts in %j', async (change, fields) => {
    const db = await create();
    db.applied = db.prepare({ ...postgres, ...change });
    expect(fieldsOf(await db.drift()).sort()).toEqual(fields);
  });

  it('knows its key by the id too', async () => {
    const encrypted = { storageEncrypted: true, kmsKeyId: 'arn:aws:kms:us-east-1:123456789012:key/1234-abcd' };
    const db = await create(encrypted);
    for (const [kmsKeyId, fields] of [
      ['1234-abcd', []],
      ['abcd', ['kmsKeyId']],
    ] as const) {
      db.applied = db.prepare({ ...postgres, ...encrypted, kmsKeyId });
      expect(fieldsOf(await db.drift())).toEqual(fields);
    }
  });

  it.each([
    [100, 3000, undefined],
    [400, 12_000, '12000'],
  ])('on %i GiB of gp3 with %i IOPS grows with the IOPS %s', async (allocatedStorage, iops, sent) => {
    const db = await create({ storageType: 'gp3', allocatedStorage, iops });
    const calls = await sentBy(harness, db, { allocatedStorage: 2 * allocatedStorage, iops: null }, 'ModifyDBInstance');
    expect(calls.map(({ Iops }) => Iops)).toEqual([sent]);
  });

  it('is waited for, and not deleted again, when it is being deleted already', async () => {
    const { cloud, db } = await slowly();
    await db.create();
    cloud.show(...status('deleting'));
    expect(await db.read()).toBeUndefined();
    harness.proxy.reset();
    let looks = 0;
    harness.proxy.onCall(
      'DescribeDBInstances',
      () =>
        ++looks === 3 &&
        new RDSClient(harness.config).send(
          new DeleteDBInstanceCommand({ DBInstanceIdentifier: db.id, SkipFinalSnapshot: true }),
        ),
    );
    await db.delete();
    expect([looks, harness.proxy.writes()]).toEqual([3, []]);
  });

  it('leaves a final snapshot unless told not to', async () => {
    const db = await create({ skipFinalSnapshot: null });
    await db.delete();
    const { DBSnapshots } = await new RDSClient(harness.config).send(
      new DescribeDBSnapshotsCommand({ SnapshotType: 'manual', DBInstanceIdentifier: db.id }),
    );
    expect(DBSnapshots).toMatchObject([{ DBSnapshotIdentifier: `${db.id}-final-${db.owner.instance.slice(0, 8)}` }]);
  });

  it('is not deleted while protected, nor made without a password', async () => {
    await expect((await create({ deletionProtection: true })).delete()).rejects.toThrow(/turn deletionProtection off/);
    await expect(create({ password: null })).rejects.toThrow(/needs a password/);
  });

  it('grows, but neither shrinks nor grows by less than RDS would', async () => {
    const db = await create();
    await expect(db.update({ ...postgres, allocatedStorage: 10 })).rejects.toThrow(/cannot shrink; set it to 20/);
    await expect(db.update({ ...postgres, allocatedStorage: 21 })).rejects.toThrow(/set it to 22 or more/);
    await db.update({ ...postgres, allocatedStorage: 22 });
    expect((await db.read())?.properties.allocatedStorage).toBe(22);
  });

  it('shows storage that grew as drift only when it may not grow by itself', async () => {
    for (const [maxAllocatedStorage, fields] of [
      [100, []],
      [null, ['allocatedStorage']],
    ]) {
      const db = await create({ maxAllocatedStorage });
      await new RDSClient(harness.config).send(
        new ModifyDBInstanceCommand({ DBInstanceIdentifier: db.id, AllocatedStorage: 40 }),
      );
      expect(fieldsOf(await db.drift())).toEqual(fields);
    }
  });

  it('is sent what changed, and nothing else', async () => {
    const rds = new RDSClient(harness.config);
    await rds.send(
      new CreateDBParameterGroupCommand({
        DBParameterGroupName: 'tuned',
        DBParameterGroupFamily: 'postgres16',
        Description: 'x',
      }),
    );
    await rds.send(
      new CreateOptionGroupCommand({
        OptionGroupName: 'extras',
        EngineName: 'mysql',
        MajorEngineVersion: '8.0',
        OptionGroupDescription: 'x',
      }),
    );
    const db = await create();
    const change = {
      port: 5433,
      storageThroughput: 250,
      parameterGroupName: 'tuned',
      optionGroupName: 'extras',
      performanceInsightsEnabled: true,
      performanceInsightsRetentionPeriod: 7,
      password: 'second-password',
    };
    expect(await sentBy(harness, db, change, 'ModifyDBInstance')).toEqual([
      {
        Action: 'ModifyDBInstance',
        Version: '2014-10-31',
        DBInstanceIdentifier: db.id,
        ApplyImmediately: 'false',
        DBPortNumber: '5433',
        StorageThroughput: '250',
        AllocatedStorage: '20',
        DBParameterGroupName: 'tuned',
        OptionGroupName: 'extras',
        EnablePerformanceInsights: 'true',
        PerformanceInsightsRetentionPeriod: '7',
        MasterUserPassword: 'second-password',
      },
    ]);
  });
});

it('sends a subnet group its new subnets with the description that it has', async () => {
  const { a, b, c } = await zones(harness);
  const group = await (
    await harness.intend('aws:rds:SubnetGroup', { subnetIds: [a, b], description: 'Private' })
  ).create();
  // The emulator loses a group that is modified, so the call is stopped before it.
  harness.proxy.arm({ kind: 'forbidden', match: 'ModifyDBSubnetGroup' });
  await expect(group.update({ ...group.applied, subnetIds: [a, c] })).rejects.toThrow(/rds:ModifyDBSubnetGroup/);
  expect(harness.proxy.callsTo('ModifyDBSubnetGroup')).toMatchObject([
    {
      params: {
        DBSubnetGroupDescription: 'Private',
        'SubnetIds.SubnetIdentifier.1': a,
        'SubnetIds.SubnetIdentifier.2': c,
      },
    },
  ]);
});

describe('a table', () => {
  it('gets one kind of change a call, and a stream that it can end again', async () => {
    const table = await (await harness.intend('aws:dynamodb:Table', orders)).create();
    const TableName = table.id;
    const change = {
      streamEnabled: true,
      streamViewType: 'NEW_IMAGE',
      tableClass: 'STANDARD_INFREQUENT_ACCESS',
      serverSideEncryption: { enabled: true },
    };
    expect(await sentBy(harness, table, change, 'UpdateTable')).toEqual([
      { TableName, 'StreamSpecification.StreamEnabled': 'true', 'StreamSpecification.StreamViewType': 'NEW_IMAGE' },
      { TableName, TableClass: 'STANDARD_INFREQUENT_ACCESS' },
      { TableName, 'SSESpecification.Enabled': 'true', 'SSESpecification.SSEType': 'KMS' },
    ]);
    expect(table.properties.streamArn).toContain('/stream/');
    await table.update(orders);
    expect((await table.read())?.properties).toMatchObject({ streamEnabled: false, streamArn: '' });
  });

  it('is not done before its indexes are', async () => {
    const cloud = await slowCloud(harness);
    const building = cloud.show('DescribeTable', /"IndexStatus": ?"ACTIVE"/, '"IndexStatus": "CREATING"', 4);
    await (await cloud.intend('aws:dynamodb:Table', orders)).create();
    expect([building.left, cloud.progress]).toEqual([0, ['waiting for the table and its indexes to be active']]);
  });

  it('leaves alone, and shows no drift for, indexes that it does not declare', async () => {
    const plain = { ...orders, attributes: orders.attributes.slice(0, 1), globalSecondaryIndexes: null };
    const table = await (await harness.intend('aws:dynamodb:Table', plain)).create();
    await table.twin().update(orders);
    expect(await table.drift()).toEqual([]);
    await table.update(undefined, true);
    expect(table.properties.globalSecondaryIndexes).toMatchObject([{ name: 'by-owner' }]);
  });
});
