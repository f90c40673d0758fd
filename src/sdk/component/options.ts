import type { Input } from './output.ts';
import type { CustomResource, ProviderResource, Resource } from './resource.ts';

/** What a resource was called before. What is left out is unchanged. */
export interface Alias {
  name?: string;
  type?: string;
  /** The component that it was in, or that one's path. */
  parent?: Resource | string;
}

export interface InvokeOptions {
  /** The component that it belongs to, or a resource whose options it inherits. */
  parent?: Resource;
  dependsOn?: Input<unknown>[] | Resource;
  /** A provider resource, or the name of a Provider. */
  provider?: ProviderResource | string;
}

export interface ResourceOptions extends InvokeOptions {
  /** By package, for the resource and its children. */
  providers?: Record<string, ProviderResource | string> | ProviderResource[];
  /** Refuse any plan that would delete it. */
  protect?: boolean;
  /** Leave it in the cloud when it is removed. */
  retainOnDelete?: boolean;
  /** Skip its delete when that resource is deleted too. */
  deletedWith?: CustomResource;
  /** Earlier names or paths, so that a rename replaces nothing. */
  aliases?: (string | Alias)[];
  additionalSecretOutputs?: string[];
  /** Overrides the Stack's drift policy. */
  drift?: 'Report' | 'Correct' | 'Ignore';
}

export type ComponentResourceOptions = ResourceOptions;

export interface CustomResourceOptions extends ResourceOptions {
  ignoreChanges?: string[];
  replaceOnChanges?: string[];
  deleteBeforeReplace?: boolean;
  /** The id of an existing resource to take over. */
  import?: Input<string>;
  /** Durations, such as `10m`. */
  customTimeouts?: { create?: string; update?: string; delete?: string };
  /** For an instance of another Component: a semver range. */
  version?: string;
}
