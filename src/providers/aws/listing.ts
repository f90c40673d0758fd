import type { AwsFunction, AwsType } from './define.ts';

/** What a service's folder offers. Each file has its type as the default export, and loads on first use. */
export interface Listing {
  resources: Readonly<Record<string, () => Promise<{ default: AwsType }>>>;
  functions?: Readonly<Record<string, () => Promise<{ default: AwsFunction }>>>;
  /** Other spellings, in their short form, each with the token that it stands for. */
  aliases?: Readonly<Record<string, string>>;
}
