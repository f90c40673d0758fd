import { posix } from 'node:path';
import { InputError } from '../values/problem.ts';
import { didYouMean } from '../values/suggest.ts';
import { own, put } from '../values/value.ts';
import type { ProgramEnvironment } from './environment.ts';
import { childPath } from './paths.ts';

export interface FileMount {
  configMap: string;
  /** Normalised. Empty for the root. */
  path: string;
}

export function relativePath(path: string): string {
  const normal = posix.normalize(path).replace(/\/$/, '');
  if (posix.isAbsolute(path) || normal === '..' || normal.startsWith('../')) {
    throw new InputError('the path must be relative, and may not lead out of its root');
  }
  return normal === '.' ? '' : normal;
}

function isWithin(path: string, folder: string): boolean {
  return folder === '' || path === folder || path.startsWith(`${folder}/`);
}

/** The files of a Stack: the keys of the ConfigMaps in `spec.files`. Methods give `undefined` when those are unknown. */
export class Files {
  constructor(
    private readonly mounts: readonly FileMount[],
    private readonly configMap: ProgramEnvironment['configMap'],
  ) {}

  async read(given: string): Promise<Uint8Array | undefined> {
    const path = relativePath(given);
    const folder = relativePath(posix.dirname(path));
    const files = await this.#load((mount) => mount === folder, given);
    if (!files) return undefined;
    const bytes = own(files, path);
    if (bytes) return bytes;
    const hint = didYouMean(path, Object.keys(files));
    throw new InputError(`no ConfigMap in spec.files has the file ${JSON.stringify(path)}${hint}`, { waiting: true });
  }

  /** The files at any depth under a folder, by their path from it. */
  async folder(given: string): Promise<Record<string, Uint8Array> | undefined> {
    const folder = relativePath(given);
    const files = await this.#load((mount) => isWithin(mount, folder), given);
    const start = folder === '' ? 0 : folder.length + 1;
    return files && Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path.slice(start), bytes]));
  }

  async #load(wanted: (mount: string) => boolean, given: string): Promise<Record<string, Uint8Array> | undefined> {
    const mounts = this.mounts.filter((mount) => wanted(mount.path));
    if (mounts.length === 0) {
      throw new InputError(`nothing in spec.files provides ${JSON.stringify(given)}; files come from ConfigMaps there`);
    }
    const files: Record<string, Uint8Array> = {};
    for (const mount of mounts) {
      const data = await this.configMap(mount.configMap);
      if (!data) return undefined;
      for (const [key, bytes] of Object.entries(data)) {
        const path = childPath(mount.path, key);
        if (own(files, path)) throw new InputError(`two ConfigMaps in spec.files have ${JSON.stringify(path)}`);
        put(files, path, bytes);
      }
    }
    return files;
  }
}
