import { createHash } from 'node:crypto';
import { zipSync, type Zippable } from 'fflate';
import { assetBytes, type Archive } from '../../../values/asset.ts';

const UNIX = 3;
/** Lambda runs code as another user, and a custom runtime's `bootstrap` must be executable. */
const EXECUTABLE_FILE = 0o100755 * 2 ** 16;

/**
 * The same files always give the same bytes, because the hash of the zip is how drift is told. So nothing is
 * compressed: a newer compressor would change every hash.
 */
export function zipOf({ $archive: content }: Archive): Uint8Array {
  if (typeof content === 'string') return Buffer.from(content, 'base64');
  const files = Object.entries(content).sort(([a], [b]) => (a < b ? -1 : 1));
  // fflate keeps paths as keys of a plain object.
  const entries: Zippable = Object.fromEntries(
    files.map(([path, asset]) => [path === '__proto__' ? `./${path}` : path, assetBytes(asset)]),
  );
  // A zip holds local time, so this date is the same in every time zone.
  return zipSync(entries, { level: 0, mtime: new Date(2000, 0, 1, 12), os: UNIX, attrs: EXECUTABLE_FILE });
}

/** As Lambda reports it in `CodeSha256`. */
export function sha256Of(zip: Uint8Array): string {
  return createHash('sha256').update(zip).digest('base64');
}
