// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface SecretArgs {
  /** Its name. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** How a generated name starts. A change replaces the resource. */
  namePrefix?: Input<string | undefined>;
  /** What it is for. */
  description?: Input<string | undefined>;
  /** The KMS key that encrypts it; the account's `aws/secretsmanager` key if absent. */
  kmsKeyId?: Input<string | undefined>;
  /** Its resource policy. */
  policy?: Input<string | object | undefined>;
  /** For how long it can be restored once deleted; its name stays taken meanwhile. Default: `30`. */
  recoveryWindowInDays?: Input<number | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** A secret, whose value a SecretVersion sets. Its id is its ARN. */
export class Secret extends CustomResource {
  /** Its name. Generated if absent. */
  declare readonly name: Output<string>;
  /** How a generated name starts. */
  declare readonly namePrefix: Output<string | undefined>;
  /** What it is for. */
  declare readonly description: Output<string | undefined>;
  /** The KMS key that encrypts it; the account's `aws/secretsmanager` key if absent. */
  declare readonly kmsKeyId: Output<string | undefined>;
  /** Its resource policy. */
  declare readonly policy: Output<string | undefined>;
  /** For how long it can be restored once deleted; its name stays taken meanwhile. */
  declare readonly recoveryWindowInDays: Output<number>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;

  constructor(name: string, args?: SecretArgs, opts?: CustomResourceOptions) {
    super('aws:secretsmanager:Secret', name, args, opts);
  }
}

export interface SecretVersionArgs {
  /** The secret's ARN or name. A change replaces the resource. */
  secretId: Input<string>;
  /** The value. Where the secret is rotated, list this under `ignoreChanges`. A change replaces the resource. */
  secretString?: Input<string | undefined>;
  /** A binary value, in base64. A change replaces the resource. */
  secretBinary?: Input<string | undefined>;
  /** Its labels. If absent it is the current value, and another current value is drift. */
  versionStages?: Input<readonly Input<string>[] | undefined>;
}

/** A secret's value. Its id is `<secret ARN>|<version id>`. Deleting it leaves the current value in place. */
export class SecretVersion extends CustomResource {
  /** The secret's ARN or name. */
  declare readonly secretId: Output<string>;
  /** The value. Where the secret is rotated, list this under `ignoreChanges`. */
  declare readonly secretString: Output<string | undefined>;
  /** A binary value, in base64. */
  declare readonly secretBinary: Output<string | undefined>;
  /** Its labels. If absent it is the current value, and another current value is drift. */
  declare readonly versionStages: Output<string[]>;
  /** The secret's ARN. */
  declare readonly arn: Output<string>;
  /** The secret's ARN. */
  declare readonly secretArn: Output<string>;
  /** The id of the version. */
  declare readonly versionId: Output<string>;

  constructor(name: string, args: SecretVersionArgs, opts?: CustomResourceOptions) {
    super('aws:secretsmanager:SecretVersion', name, args, opts);
  }
}
