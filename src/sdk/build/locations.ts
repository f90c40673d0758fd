import { createRequire } from 'node:module';
import { dirname, extname, join, resolve, sep } from 'node:path';

export const SDK_SPECIFIER = 'plumbline/sdk';

/**
 * A Component is always built against the SDK of the `plumb` that builds it, installed beside it or not. The nearest
 * package.json says where that is: the bundle's, or the checkout's.
 */
export const SDK_ENTRY = createRequire(import.meta.url).resolve('#component-sdk');
const SDK_FOLDER = dirname(SDK_ENTRY);
export const GUEST_ENTRY = join(SDK_FOLDER, `guest${extname(SDK_ENTRY)}`);

/** Whether an absolute path is of the SDK, or of what it imports. */
export function isSdkFile(file: string): boolean {
  return resolve(file).startsWith(join(SDK_FOLDER, '..', '..', sep));
}
