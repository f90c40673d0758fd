import type { Component } from '../../api/component.ts';
import { admits } from '../../api/names.ts';
import type { KubeClient } from '../../kube/types.ts';
import type { ComponentSource } from '../../program/environment.ts';
import { shortToken } from '../../providers/tokens.ts';
import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { mapValues, own, Secret } from '../../values/value.ts';
import { CONFIG_MAPS, keyOf, nameOf, SECRETS, type DataObject, type NamespacedName } from '../core-kinds.ts';

function absent(what: string): InputError {
  return new InputError(what, { waiting: true });
}

function checkName(kind: string, { name }: NamespacedName): void {
  if (/^[a-z0-9][a-z0-9.-]{0,252}$/.test(name)) return;
  throw new InputError(
    `${JSON.stringify(name)} is not the name of a ${kind}; only those of this namespace can be read`,
  );
}

export async function readSecretValue(client: KubeClient, name: NamespacedName, key: string): Promise<Secret> {
  checkName('Secret', name);
  const secret = await client.get<DataObject>({ resource: SECRETS, ...name });
  if (!secret) throw absent(`there is no Secret ${keyOf(name)}; create it`);
  const value = own(secret.data, key);
  if (value !== undefined) return new Secret(Buffer.from(value, 'base64').toString());
  throw absent(
    `the Secret ${keyOf(name)} has no key ${JSON.stringify(key)}${didYouMean(key, Object.keys(secret.data ?? {}))}`,
  );
}

export function filesOf({ data = {}, binaryData = {} }: DataObject): Record<string, Uint8Array> {
  return {
    ...mapValues(data, (text) => Buffer.from(text)),
    ...mapValues(binaryData, (text) => Buffer.from(text, 'base64')),
  };
}

export async function readConfigMap(client: KubeClient, name: NamespacedName): Promise<Record<string, Uint8Array>> {
  checkName('ConfigMap', name);
  const configMap = await client.get<DataObject>({ resource: CONFIG_MAPS, ...name });
  if (!configMap) throw absent(`there is no ConfigMap ${keyOf(name)}; create it`);
  return filesOf(configMap);
}

export function sourceOf(component: Component): ComponentSource {
  return { ...nameOf(component), spec: component.spec };
}

/** A namespace sees its own Components, and those of the controller's namespace that allow it. */
export function visibleComponents(components: readonly Component[], namespace: string, home: string): Component[] {
  return components.filter(
    ({ metadata, spec }) =>
      metadata.namespace === namespace || (metadata.namespace === home && admits(spec.allowedNamespaces, namespace)),
  );
}

export function componentsOfType(sources: readonly ComponentSource[], type: string): ComponentSource[] {
  return sources.filter(({ spec }) => typeof spec.type === 'string' && shortToken(spec.type) === shortToken(type));
}

/** The key in state for the version that a Stack last used. */
export function versionKey(type: string, range: string): string {
  return `${shortToken(type)} ${range}`;
}
