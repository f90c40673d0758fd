// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface RandomIdArgs {
  /** The number of bytes. A change replaces the resource. */
  byteLength: Input<number>;
  /** Put before each output, as it is. A change replaces the resource. */
  prefix?: Input<string | undefined>;
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** Random bytes for a unique name, in several encodings. */
export class RandomId extends CustomResource {
  /** The number of bytes. */
  declare readonly byteLength: Output<number>;
  /** Put before each output, as it is. */
  declare readonly prefix: Output<string | undefined>;
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;
  /** In URL-safe base64, without padding. */
  declare readonly b64Url: Output<string>;
  /** In base64. */
  declare readonly b64Std: Output<string>;
  /** In hexadecimal, two digits a byte. */
  declare readonly hex: Output<string>;
  /** As a decimal number. */
  declare readonly dec: Output<string>;

  constructor(name: string, args: RandomIdArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomId', name, args, opts);
  }
}

export interface RandomIntegerArgs {
  /** The least result. A change replaces the resource. */
  min: Input<number>;
  /** The greatest result. A change replaces the resource. */
  max: Input<number>;
  /** The same seed and range always give the same result. A change replaces the resource. */
  seed?: Input<string | undefined>;
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** A whole number from a range. */
export class RandomInteger extends CustomResource {
  /** The least result. */
  declare readonly min: Output<number>;
  /** The greatest result. */
  declare readonly max: Output<number>;
  /** The same seed and range always give the same result. */
  declare readonly seed: Output<string | undefined>;
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;
  /** The number. Also the id. */
  declare readonly result: Output<number>;

  constructor(name: string, args: RandomIntegerArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomInteger', name, args, opts);
  }
}

export interface RandomPasswordArgs {
  /** The number of characters. A change replaces the resource. */
  length: Input<number>;
  /** Use lower-case letters. Default: `true`. A change replaces the resource. */
  lower?: Input<boolean | undefined>;
  /** Use upper-case letters. Default: `true`. A change replaces the resource. */
  upper?: Input<boolean | undefined>;
  /** Use digits. True if absent. A change replaces the resource. */
  numeric?: Input<boolean | undefined>;
  /** The older name of `numeric`. A change replaces the resource. */
  number?: Input<boolean | undefined>;
  /** Use the characters `!@#$%&*()-_=+[]{}<>:?`. Default: `true`. A change replaces the resource. */
  special?: Input<boolean | undefined>;
  /** The special characters to use instead. A change replaces the resource. */
  overrideSpecial?: Input<string | undefined>;
  /** The least number of lower-case letters. Default: `0`. A change replaces the resource. */
  minLower?: Input<number | undefined>;
  /** The least number of upper-case letters. Default: `0`. A change replaces the resource. */
  minUpper?: Input<number | undefined>;
  /** The least number of digits. Default: `0`. A change replaces the resource. */
  minNumeric?: Input<number | undefined>;
  /** The least number of special characters. Default: `0`. A change replaces the resource. */
  minSpecial?: Input<number | undefined>;
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** Random characters, kept secret. */
export class RandomPassword extends CustomResource {
  /** The number of characters. */
  declare readonly length: Output<number>;
  /** Use lower-case letters. */
  declare readonly lower: Output<boolean>;
  /** Use upper-case letters. */
  declare readonly upper: Output<boolean>;
  /** Use digits. True if absent. */
  declare readonly numeric: Output<boolean | undefined>;
  /** The older name of `numeric`. */
  declare readonly number: Output<boolean | undefined>;
  /** Use the characters `!@#$%&*()-_=+[]{}<>:?`. */
  declare readonly special: Output<boolean>;
  /** The special characters to use instead. */
  declare readonly overrideSpecial: Output<string | undefined>;
  /** The least number of lower-case letters. */
  declare readonly minLower: Output<number>;
  /** The least number of upper-case letters. */
  declare readonly minUpper: Output<number>;
  /** The least number of digits. */
  declare readonly minNumeric: Output<number>;
  /** The least number of special characters. */
  declare readonly minSpecial: Output<number>;
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;
  /** The password. */
  declare readonly result: Output<string>;
  /** A bcrypt hash of its first 72 bytes. */
  declare readonly bcryptHash: Output<string>;

  constructor(name: string, args: RandomPasswordArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomPassword', name, args, opts);
  }
}

export interface RandomPetArgs {
  /** The number of words. Default: `2`. A change replaces the resource. */
  length?: Input<number | undefined>;
  /** Put before the words. A change replaces the resource. */
  prefix?: Input<string | undefined>;
  /** Put between the words. Default: `"-"`. A change replaces the resource. */
  separator?: Input<string | undefined>;
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** A name that people can remember, such as `brisk-otter`. The name is the id. */
export class RandomPet extends CustomResource {
  /** The number of words. */
  declare readonly length: Output<number>;
  /** Put before the words. */
  declare readonly prefix: Output<string | undefined>;
  /** Put between the words. */
  declare readonly separator: Output<string>;
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;

  constructor(name: string, args?: RandomPetArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomPet', name, args, opts);
  }
}

export interface RandomStringArgs {
  /** The number of characters. A change replaces the resource. */
  length: Input<number>;
  /** Use lower-case letters. Default: `true`. A change replaces the resource. */
  lower?: Input<boolean | undefined>;
  /** Use upper-case letters. Default: `true`. A change replaces the resource. */
  upper?: Input<boolean | undefined>;
  /** Use digits. True if absent. A change replaces the resource. */
  numeric?: Input<boolean | undefined>;
  /** The older name of `numeric`. A change replaces the resource. */
  number?: Input<boolean | undefined>;
  /** Use the characters `!@#$%&*()-_=+[]{}<>:?`. Default: `true`. A change replaces the resource. */
  special?: Input<boolean | undefined>;
  /** The special characters to use instead. A change replaces the resource. */
  overrideSpecial?: Input<string | undefined>;
  /** The least number of lower-case letters. Default: `0`. A change replaces the resource. */
  minLower?: Input<number | undefined>;
  /** The least number of upper-case letters. Default: `0`. A change replaces the resource. */
  minUpper?: Input<number | undefined>;
  /** The least number of digits. Default: `0`. A change replaces the resource. */
  minNumeric?: Input<number | undefined>;
  /** The least number of special characters. Default: `0`. A change replaces the resource. */
  minSpecial?: Input<number | undefined>;
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** Random characters that are no secret. For one that is, use RandomPassword. */
export class RandomString extends CustomResource {
  /** The number of characters. */
  declare readonly length: Output<number>;
  /** Use lower-case letters. */
  declare readonly lower: Output<boolean>;
  /** Use upper-case letters. */
  declare readonly upper: Output<boolean>;
  /** Use digits. True if absent. */
  declare readonly numeric: Output<boolean | undefined>;
  /** The older name of `numeric`. */
  declare readonly number: Output<boolean | undefined>;
  /** Use the characters `!@#$%&*()-_=+[]{}<>:?`. */
  declare readonly special: Output<boolean>;
  /** The special characters to use instead. */
  declare readonly overrideSpecial: Output<string | undefined>;
  /** The least number of lower-case letters. */
  declare readonly minLower: Output<number>;
  /** The least number of upper-case letters. */
  declare readonly minUpper: Output<number>;
  /** The least number of digits. */
  declare readonly minNumeric: Output<number>;
  /** The least number of special characters. */
  declare readonly minSpecial: Output<number>;
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;
  /** The characters. Also the id. */
  declare readonly result: Output<string>;

  constructor(name: string, args: RandomStringArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomString', name, args, opts);
  }
}

export interface RandomUuidArgs {
  /** Any values. When they change, a new result is drawn. A change replaces the resource. */
  keepers?: Input<Record<string, unknown> | undefined>;
}

/** A version 4 UUID. */
export class RandomUuid extends CustomResource {
  /** Any values. When they change, a new result is drawn. */
  declare readonly keepers: Output<Record<string, unknown> | undefined>;
  /** The UUID. Also the id. */
  declare readonly result: Output<string>;

  constructor(name: string, args?: RandomUuidArgs, opts?: CustomResourceOptions) {
    super('random:index:RandomUuid', name, args, opts);
  }
}
