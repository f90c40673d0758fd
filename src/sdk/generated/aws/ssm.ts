// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions, InvokeOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource, invoke } from '../../component/resource.ts';

export interface ParameterArgs {
  /** Its name. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** The kind of value. */
  type: Input<'String' | 'StringList' | 'SecureString' | (string & {})>;
  /** Its value, which is treated as a secret. */
  value?: Input<string | undefined>;
  /** A value that plans and drift reports may show. */
  insecureValue?: Input<string | undefined>;
  /** What it is for. */
  description?: Input<string | undefined>;
  /** A regular expression that values must match. */
  allowedPattern?: Input<string | undefined>;
  /** The KMS key of a SecureString; the account's `aws/ssm` key if absent. */
  keyId?: Input<string | undefined>;
  /** Its tier. Going from `Advanced` to `Standard` replaces it. */
  tier?: Input<'Standard' | 'Advanced' | 'Intelligent-Tiering' | (string & {}) | undefined>;
  /** What AWS checks the value as. Default: `"text"`. A change replaces the resource. */
  dataType?: Input<'text' | 'aws:ec2:image' | 'aws:ssm:integration' | (string & {}) | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** A value in Parameter Store. Its id is its name. */
export class Parameter extends CustomResource {
  /** Its name. Generated if absent. */
  declare readonly name: Output<string>;
  /** The kind of value. */
  declare readonly type: Output<string>;
  /** Its value, which is treated as a secret. */
  declare readonly value: Output<string | undefined>;
  /** Its value, if it was declared under this name. */
  declare readonly insecureValue: Output<string>;
  /** What it is for. */
  declare readonly description: Output<string | undefined>;
  /** A regular expression that values must match. */
  declare readonly allowedPattern: Output<string | undefined>;
  /** The KMS key of a SecureString; the account's `aws/ssm` key if absent. */
  declare readonly keyId: Output<string>;
  /** Its tier. Going from `Advanced` to `Standard` replaces it. */
  declare readonly tier: Output<string>;
  /** What AWS checks the value as. */
  declare readonly dataType: Output<string>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;
  /** Its version. */
  declare readonly version: Output<number>;

  constructor(name: string, args: ParameterArgs, opts?: CustomResourceOptions) {
    super('aws:ssm:Parameter', name, args, opts);
  }
}

export interface GetParameterArgs {
  /** Its name or ARN, which may end in `:<version>` or `:<label>`. */
  name: Input<string>;
  /** Whether a SecureString is decrypted. Default: `true`. */
  withDecryption?: Input<boolean | undefined>;
}

export interface GetParameterResult {
  /** Its name. */
  id: string;
  /** Its name. */
  name: string;
  /** Its ARN. */
  arn: string;
  /** String, StringList or SecureString. */
  type: string;
  /** Its value, always as a secret. */
  value: string;
  /** Its value, not as a secret; empty for a SecureString. */
  insecureValue: string;
  /** Its version. */
  version: number;
}

/** Reads a parameter: one of the account's, or a public one such as the latest AMI. */
export function getParameterOutput(args: GetParameterArgs, opts?: InvokeOptions): Output<GetParameterResult> {
  return invoke('aws:ssm:getParameter', args, opts);
}
