import { KubeError } from './errors.ts';
import type { Collection, ObjectRef } from './types.ts';

/** The server decodes a path before it routes it, so escaping alone would not keep `/` and `..` inside a name. */
function segment(text: string, what: string): string {
  if (text === '' || text === '.' || text === '..' || /[/%]|\p{Surrogate}/u.test(text)) {
    throw new KubeError(400, 'BadRequest', `${JSON.stringify(text)} is not a valid ${what} in Kubernetes`);
  }
  return encodeURIComponent(text);
}

export function groupPath(group: string): string {
  return `/apis/${segment(group, 'API group')}`;
}

export function versionPath(apiVersion: string): string {
  const slash = apiVersion.indexOf('/');
  const version = segment(apiVersion.slice(slash + 1), 'API version');
  return slash < 0 ? `/api/${version}` : `${groupPath(apiVersion.slice(0, slash))}/${version}`;
}

export function collectionPath({ resource, namespace }: Collection): string {
  const scope = namespace === undefined ? '' : `/namespaces/${segment(namespace, 'namespace')}`;
  return `${versionPath(resource.apiVersion)}${scope}/${segment(resource.plural, 'resource')}`;
}

export function objectPath(ref: ObjectRef): string {
  return `${collectionPath(ref)}/${segment(ref.name, 'name')}`;
}

/** Parameters without a value are left out. */
export function query(parameters: Record<string, string | number | boolean | undefined>): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters)) if (value) search.set(name, String(value));
  return search.size === 0 ? '' : `?${search.toString()}`;
}
