import { ROOT, type Encoded } from '../../program/sandbox/protocol.ts';
import { encode } from './encode.ts';
import type { ResourceOptions } from './options.ts';
import { recorder, UsageError } from './recorder.ts';

/** A component, as the place of its children. */
export interface Place {
  scope: number;
  path: string;
}

/** Where the children of each resource go: into a component, and beside any other resource. */
export const places = new WeakMap<object, Place & { isComponent: boolean }>();

export function rootPlace(): Place {
  return { scope: ROOT, path: recorder.path };
}

/** Splits the options into the place that `parent` means, and those that the controller reads as it does YAML's. */
export function place({ parent, aliases, ...rest }: ResourceOptions = {}): Place & { options: Encoded } {
  const around = parent && places.get(parent);
  if (parent && !around) throw new UsageError('the parent must be a resource or a component');
  if ([rest.dependsOn].flat().some((each) => isRoot(each))) {
    throw new UsageError('a resource cannot depend on the component that it is in');
  }
  const options = {
    ...rest,
    parent: around?.isComponent ? undefined : parent,
    aliases: aliases?.map((alias) => {
      if (typeof alias === 'string' || typeof alias.parent !== 'object') return alias;
      return { ...alias, parent: places.get(alias.parent)?.path };
    }),
  };
  return { ...(around ?? rootPlace()), options: encode(options) };
}

function isRoot(value: unknown): boolean {
  const found = places.get(value as object);
  return found !== undefined && found.isComponent && found.scope === ROOT;
}
