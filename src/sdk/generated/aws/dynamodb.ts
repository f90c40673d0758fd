// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface TableArgs {
  /** Its name: 3 to 255 letters, digits and `_-.`. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** Its partition key. A change replaces the resource. */
  hashKey: Input<string>;
  /** Its sort key. A change replaces the resource. */
  rangeKey?: Input<string | undefined>;
  /** The attributes that are keys of the table or of an index, and no others. */
  attributes: Input<
    readonly Input<{
      /** The attribute's name. */
      name: Input<string>;
      /** String, number or binary. */
      type: Input<'S' | 'N' | 'B' | (string & {})>;
    }>[]
  >;
  /** How it is paid for. Default: `"PROVISIONED"`. */
  billingMode?: Input<'PROVISIONED' | 'PAY_PER_REQUEST' | (string & {}) | undefined>;
  /** Its read units, when capacity is provisioned. */
  readCapacity?: Input<number | undefined>;
  /** Its write units, when capacity is provisioned. */
  writeCapacity?: Input<number | undefined>;
  /** Indexes with keys of their own. One whose keys or projection change is built anew. */
  globalSecondaryIndexes?: Input<
    | readonly Input<{
        /** The index's name. */
        name: Input<string>;
        /** Which attributes it copies. */
        projectionType: Input<'ALL' | 'KEYS_ONLY' | 'INCLUDE' | (string & {})>;
        /** The attributes for `INCLUDE`. */
        nonKeyAttributes?: Input<readonly Input<string>[] | undefined>;
        /** Its partition key. */
        hashKey: Input<string>;
        /** Its sort key. */
        rangeKey?: Input<string | undefined>;
        /** Its read units, when capacity is provisioned. */
        readCapacity?: Input<number | undefined>;
        /** Its write units, when capacity is provisioned. */
        writeCapacity?: Input<number | undefined>;
      }>[]
    | undefined
  >;
  /** Indexes with another sort key. A change replaces the resource. */
  localSecondaryIndexes?: Input<
    | readonly Input<{
        /** The index's name. */
        name: Input<string>;
        /** Which attributes it copies. */
        projectionType: Input<'ALL' | 'KEYS_ONLY' | 'INCLUDE' | (string & {})>;
        /** The attributes for `INCLUDE`. */
        nonKeyAttributes?: Input<readonly Input<string>[] | undefined>;
        /** Its sort key. */
        rangeKey: Input<string>;
      }>[]
    | undefined
  >;
  /** The expiry of items. */
  ttl?: Input<
    | {
        /** The attribute that holds the time of expiry. */
        attributeName?: Input<string | undefined>;
        /** Whether items expire. Default: `false`. */
        enabled?: Input<boolean | undefined>;
      }
    | undefined
  >;
  /** Its continuous backups. */
  pointInTimeRecovery?: Input<
    | {
        /** Whether it is on. */
        enabled: Input<boolean>;
      }
    | undefined
  >;
  /** How it is encrypted. */
  serverSideEncryption?: Input<
    | {
        /** Whether a KMS key is used, in place of DynamoDB's own. */
        enabled: Input<boolean>;
        /** The key's ARN; `aws/dynamodb` if absent. */
        kmsKeyArn?: Input<string | undefined>;
      }
    | undefined
  >;
  /** Whether changes go to a stream. Default: `false`. */
  streamEnabled?: Input<boolean | undefined>;
  /** What the stream holds. */
  streamViewType?: Input<'KEYS_ONLY' | 'NEW_IMAGE' | 'OLD_IMAGE' | 'NEW_AND_OLD_IMAGES' | (string & {}) | undefined>;
  /** Its price class. Default: `"STANDARD"`. */
  tableClass?: Input<'STANDARD' | 'STANDARD_INFREQUENT_ACCESS' | (string & {}) | undefined>;
  /** Whether AWS refuses to delete it. Default: `false`. */
  deletionProtectionEnabled?: Input<boolean | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** A key-value table. Its id is its name. */
export class Table extends CustomResource {
  /** Its name: 3 to 255 letters, digits and `_-.`. Generated if absent. */
  declare readonly name: Output<string>;
  /** Its partition key. */
  declare readonly hashKey: Output<string>;
  /** Its sort key. */
  declare readonly rangeKey: Output<string | undefined>;
  /** The attributes that are keys of the table or of an index, and no others. */
  declare readonly attributes: Output<
    {
      /** The attribute's name. */
      name: string;
      /** String, number or binary. */
      type: string;
    }[]
  >;
  /** How it is paid for. */
  declare readonly billingMode: Output<string>;
  /** Its read units, when capacity is provisioned. */
  declare readonly readCapacity: Output<number>;
  /** Its write units, when capacity is provisioned. */
  declare readonly writeCapacity: Output<number>;
  /** Indexes with keys of their own. One whose keys or projection change is built anew. */
  declare readonly globalSecondaryIndexes: Output<
    | {
        /** The index's name. */
        name: string;
        /** Which attributes it copies. */
        projectionType: string;
        /** The attributes for `INCLUDE`. */
        nonKeyAttributes?: string[];
        /** Its partition key. */
        hashKey: string;
        /** Its sort key. */
        rangeKey?: string;
        /** Its read units, when capacity is provisioned. */
        readCapacity?: number;
        /** Its write units, when capacity is provisioned. */
        writeCapacity?: number;
      }[]
    | undefined
  >;
  /** Indexes with another sort key. */
  declare readonly localSecondaryIndexes: Output<
    | {
        /** The index's name. */
        name: string;
        /** Which attributes it copies. */
        projectionType: string;
        /** The attributes for `INCLUDE`. */
        nonKeyAttributes?: string[];
        /** Its sort key. */
        rangeKey: string;
      }[]
    | undefined
  >;
  /** The expiry of items. */
  declare readonly ttl: Output<
    | {
        /** The attribute that holds the time of expiry. */
        attributeName?: string;
        /** Whether items expire. */
        enabled?: boolean;
      }
    | undefined
  >;
  /** Its continuous backups. */
  declare readonly pointInTimeRecovery: Output<
    | {
        /** Whether it is on. */
        enabled: boolean;
      }
    | undefined
  >;
  /** How it is encrypted. */
  declare readonly serverSideEncryption: Output<
    | {
        /** Whether a KMS key is used, in place of DynamoDB's own. */
        enabled: boolean;
        /** The key's ARN; `aws/dynamodb` if absent. */
        kmsKeyArn?: string;
      }
    | undefined
  >;
  /** Whether changes go to a stream. */
  declare readonly streamEnabled: Output<boolean>;
  /** What the stream holds. */
  declare readonly streamViewType: Output<string | undefined>;
  /** Its price class. */
  declare readonly tableClass: Output<string>;
  /** Whether AWS refuses to delete it. */
  declare readonly deletionProtectionEnabled: Output<boolean>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;
  /** The ARN of its stream, or empty. */
  declare readonly streamArn: Output<string>;
  /** The label of its stream, or empty. */
  declare readonly streamLabel: Output<string>;

  constructor(name: string, args: TableArgs, opts?: CustomResourceOptions) {
    super('aws:dynamodb:Table', name, args, opts);
  }
}
