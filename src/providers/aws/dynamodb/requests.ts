import type {
  AttributeDefinition,
  GlobalSecondaryIndex,
  KeySchemaElement,
  ProvisionedThroughput,
  SSESpecification,
} from '@aws-sdk/client-dynamodb';
import type { GlobalIndex, Inputs } from './inputs.ts';

export function keySchema({ hashKey, rangeKey }: { hashKey: string; rangeKey?: string }): KeySchemaElement[] {
  const hash = { AttributeName: hashKey, KeyType: 'HASH' } as const;
  return rangeKey ? [hash, { AttributeName: rangeKey, KeyType: 'RANGE' }] : [hash];
}

export function definitions(attributes: Inputs['attributes']): AttributeDefinition[] {
  return attributes.map(({ name, type }) => ({ AttributeName: name, AttributeType: type }));
}

/** Nothing for a table that is paid by request. */
export function throughput({
  readCapacity,
  writeCapacity,
}: Pick<Inputs, 'readCapacity' | 'writeCapacity'>): ProvisionedThroughput | undefined {
  return readCapacity ? { ReadCapacityUnits: readCapacity, WriteCapacityUnits: writeCapacity } : undefined;
}

export function indexRequest(index: GlobalIndex): GlobalSecondaryIndex {
  return {
    IndexName: index.name,
    KeySchema: keySchema(index),
    Projection: {
      ProjectionType: index.projectionType,
      NonKeyAttributes: index.nonKeyAttributes?.length ? index.nonKeyAttributes : undefined,
    },
    ProvisionedThroughput: throughput(index),
  };
}

export function encryption({ serverSideEncryption: wanted }: Inputs): SSESpecification {
  return wanted?.enabled ? { Enabled: true, SSEType: 'KMS', KMSMasterKeyId: wanted.kmsKeyArn } : { Enabled: false };
}
