import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MAX_FILE_BYTES } from '../manifest/decode.ts';
import { InputError, messageOf } from '../values/problem.ts';
import type { FileFlags } from './flags.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a directory',
};

function unreadable(path: string, error: unknown): InputError {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  const cure = /^https?:\/\//.test(path) ? '; download it, or pipe it to -f -' : '';
  return new InputError(`cannot read ${path}: ${reason}${cure}`);
}

export function fileName(path: string): string {
  return path === '-' ? '<stdin>' : path;
}

/** Reads a file, or standard input for `-`. Stops soon after `limit`, which the caller then refuses. */
export async function readBytes(path: string, limit = MAX_FILE_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((length += chunk.length) > limit) break;
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return Buffer.concat(chunks);
}

/** The files in a directory, in order. Links to directories are not followed. */
export async function filesIn(directory: string, recursive: boolean): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(directory, { withFileTypes: true })) {
    const path = join(directory, entry.name);
    if (!entry.isDirectory()) files.push(path);
    else if (recursive) for (const inner of await filesIn(path, true)) files.push(inner);
  }
  return files.sort();
}

async function expand(path: string, recursive: boolean): Promise<string[]> {
  try {
    if (path === '-' || !(await stat(path)).isDirectory()) return [path];
    return (await filesIn(path, recursive)).filter((file) => /\.(json|yaml|yml)$/.test(file));
  } catch (error) {
    if (!path.includes(',')) throw unreadable(path, error);
    return manifestPaths({ filename: path.split(','), recursive });
  }
}

/** The files that `-f` and `-R` name, as kubectl finds them. */
export async function manifestPaths({ filename = [], recursive = false }: FileFlags): Promise<string[]> {
  return [...new Set((await Promise.all(filename.map((path) => expand(path, recursive)))).flat())];
}
