import type { JsonMap, Secret, ValueMap } from '../values/value.ts';

export interface ComponentSource {
  namespace: string;
  name: string;
  spec: JsonMap;
}

/**
 * What a program reads from outside its own spec. A method throws an InputError for what the user can cure, `waiting`
 * when the object is missing. Any other error makes the run reject.
 */
export interface ProgramEnvironment {
  /** Holds UNKNOWN where Secrets cannot be read. */
  secretValue(name: string, key: string): Promise<Secret>;
  /** `undefined` when it cannot be known here. */
  configMap(name: string): Promise<Record<string, Uint8Array> | undefined>;
  /** Every visible version. None means that the type is a resource's. */
  components(type: string): Promise<ComponentSource[]>;
  /** For suggestions. */
  componentTypes(): string[];
  /** The version that this Stack last used for the same range. The range is `*` where the manifest gives none. */
  lowestVersion(type: string, range: string): string | undefined;
  /** `undefined` when they cannot be known here. */
  stackOutputs(namespace: string, name: string): Promise<ValueMap | undefined>;
}
