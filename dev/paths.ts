import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The absolute path of a file in this repository. */
export function repositoryPath(...parts: string[]): string {
  return join(fileURLToPath(new URL('..', import.meta.url)), ...parts);
}
