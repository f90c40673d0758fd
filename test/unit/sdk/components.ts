import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { throwawayFolder } from '../../../dev/cleanup.ts';
import { buildComponent, type BuildOptions } from '../../../src/sdk/build/index.ts';

const folder = await throwawayFolder('components');
afterAll(() => folder.remove());
let projects = 0;

const IMPORTS =
  "import * as sdk from 'plumbline/sdk'; import { aws, ComponentResource, type Input, type Output } from 'plumbline/sdk';";

/** Writes `main.ts`, with the SDK's imports on its first line, and gives its path. */
export async function project(main: string, files: Record<string, string> = {}) {
  const root = join(folder.path, String(projects++));
  for (const [path, text] of Object.entries({ ...files, 'main.ts': IMPORTS + main })) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), text);
  }
  return join(root, 'main.ts');
}

export async function build(main: string, options: Partial<BuildOptions> = {}, files?: Record<string, string>) {
  return buildComponent(await project(main, files), { version: '1.0.0', ...options });
}

/** A component whose `args` have these fields. */
export function withArgs(fields: string, body = '') {
  return `export class Thing extends ComponentResource {
    constructor(name: string, args: { ${fields} }) { super('acme:x:Thing', name); ${body} }
  }`;
}
