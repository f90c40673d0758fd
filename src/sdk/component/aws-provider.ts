import type { InvokeOptions } from './options.ts';
import type { Input, Output } from './output.ts';
import { ProviderResource } from './resource.ts';

export interface ProviderArgs {
  region?: Input<string>;
  defaultTags?: Input<{ tags?: Input<Record<string, Input<string>>> }>;
}

/** Another region or further default tags, with the credentials of the Stack's Provider. Pass it as `provider`. */
export class Provider extends ProviderResource {
  declare readonly region: Output<string | undefined>;

  constructor(name: string, args?: ProviderArgs, opts?: InvokeOptions) {
    super('aws', name, args, opts);
  }
}
