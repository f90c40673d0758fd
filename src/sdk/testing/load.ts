import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { parseManifests } from '../../manifest/read.ts';
import { isMap, type JsonMap } from '../../values/value.ts';

export interface LoadedObject {
  kind: string;
  name: string;
  namespace?: string | undefined;
  metadata: JsonMap;
  spec: JsonMap;
}

const TESTED_VERSION = '1.0.0';

/** Building takes seconds, and every test of a file needs the same one. Test runners start afresh when a file changes. */
const built = new Map<string, Promise<JsonMap>>();

async function buildManifest(file: string, exportName: string | undefined): Promise<JsonMap> {
  const { buildComponent } = await import('../build/index.ts');
  return (await buildComponent(file, { version: TESTED_VERSION, export: exportName })).manifest;
}

async function readObjects(file: string, exportName: string | undefined): Promise<JsonMap[]> {
  const bytes = await readFile(file);
  if (!/\.[cm]?ts$/.test(file)) return parseManifests(bytes, file).map(({ object }) => object);
  const key = JSON.stringify([file, exportName, bytes.toString()]);
  const manifest = built.get(key) ?? buildManifest(file, exportName);
  built.set(key, manifest);
  return [await manifest];
}

/** The Plumbline objects in a YAML file, or the Component that a TypeScript file builds to. */
export async function loadObjects(file: string | URL, exportName?: string): Promise<LoadedObject[]> {
  const objects = await readObjects(typeof file === 'string' ? file : fileURLToPath(file), exportName);
  return objects.flatMap(({ apiVersion, kind, metadata, spec }) => {
    if (typeof apiVersion !== 'string' || !apiVersion.startsWith('plumbline.dev/')) return [];
    if (typeof kind !== 'string' || !isMap(metadata) || typeof metadata.name !== 'string' || !isMap(spec)) {
      throw new Error(`${String(file)}: each manifest needs a kind, a metadata.name and a spec`);
    }
    const namespace = typeof metadata.namespace === 'string' ? metadata.namespace : undefined;
    return [{ kind, name: metadata.name, namespace, metadata, spec }];
  });
}

export function ofKind(objects: readonly LoadedObject[], kind: 'Stack' | 'Component' | 'Policy'): LoadedObject[] {
  return objects.filter((object) => object.kind === kind);
}
