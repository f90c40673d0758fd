import type { KubeObject, ObjectRef } from '../../kube/types.ts';
import { isMap, mapValues, own, type Json, type JsonMap } from '../../values/value.ts';
import type { Owner } from '../contract.ts';
import { isSecret, type Kind } from './kinds.ts';
import { marksOf, OWNER_KEY } from './marks.ts';

/** A whole object, as the server holds it. */
export type LiveObject = KubeObject & Record<string, unknown>;

/** kubectl's copy of a manifest, which holds a Secret's data in plain text. */
const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';
const CLOCK_FIELD = /^last\w*Time(stamp)?$/;

export function mapAt(map: JsonMap, key: string): JsonMap {
  const value = own(map, key);
  return isMap(value) ? value : {};
}

export function idOf({ namespace, name }: { namespace?: string; name: string }): string {
  return namespace ? `${namespace}/${name}` : name;
}

function recode(map: JsonMap, from: BufferEncoding, to: BufferEncoding): JsonMap {
  return mapValues(map, (text) => (typeof text === 'string' ? Buffer.from(text, from).toString(to) : text));
}

/** What is applied for these inputs. The marks come last, so that no input can stand in for them. */
export function manifestOf(kind: Kind, ref: ObjectRef, inputs: JsonMap, owner: Owner): JsonMap & { metadata: JsonMap } {
  const declared = mapAt(inputs, 'metadata');
  const marks = marksOf(owner);
  const metadata = mapValues<Json | undefined, Json>(
    {
      name: ref.name,
      namespace: ref.namespace,
      labels: { ...mapAt(declared, 'labels'), ...marks.labels },
      annotations: { ...mapAt(declared, 'annotations'), ...marks.annotations },
      finalizers: declared.finalizers,
      ownerReferences: declared.ownerReferences,
    },
    (value) => value,
  );
  const manifest: JsonMap = { ...inputs, apiVersion: kind.apiVersion, kind: kind.kind };
  if (isSecret(kind) && manifest.stringData) {
    // The server does not track who wrote stringData, so a key removed from it would stay.
    manifest.data = { ...mapAt(inputs, 'data'), ...recode(mapAt(inputs, 'stringData'), 'utf8', 'base64') };
    delete manifest.stringData;
  }
  return { ...manifest, metadata };
}

/** An object in the shape of `inputs`, less the marks and the bookkeeping that changes by itself. */
export function propertiesOf(kind: Kind, object: LiveObject, inputs: JsonMap): JsonMap {
  const { name, namespace, uid, finalizers, ownerReferences, labels = {}, annotations = {} } = object.metadata;
  const unmarked = (map: Record<string, string>): JsonMap | undefined => {
    const rest = mapValues(map, (value, key) => (key === OWNER_KEY || key === LAST_APPLIED ? undefined : value));
    return Object.keys(rest).length > 0 ? rest : undefined;
  };
  const metadata = {
    name,
    namespace,
    uid,
    finalizers,
    ownerReferences,
    labels: unmarked(labels),
    annotations: unmarked(annotations),
  };
  const properties = { ...(object as unknown as JsonMap), metadata: mapValues(metadata, (value) => value) } as JsonMap;
  if (properties.status !== undefined) properties.status = withoutClocks(properties.status);
  if (isSecret(kind) && inputs.stringData) {
    const data = mapAt(properties, 'data');
    const declared = mapValues(mapAt(inputs, 'stringData'), (_, key) => own(data, key));
    properties.stringData = recode(declared, 'base64', 'utf8');
  }
  return properties;
}

function withoutClocks(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutClocks);
  return isMap(value)
    ? mapValues(value, (item, key) => (CLOCK_FIELD.test(key) ? undefined : withoutClocks(item)))
    : value;
}
