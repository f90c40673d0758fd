import { isUtf8 } from 'node:buffer';
import { realpath, stat } from 'node:fs/promises';
import { join, posix, relative, sep } from 'node:path';
import { relativePath } from '../../program/files.ts';
import { shortToken } from '../../providers/tokens.ts';
import { digest } from '../../values/canonical.ts';
import { InputError } from '../../values/problem.ts';
import { isMap, put, type Json, type JsonMap } from '../../values/value.ts';
import { filesIn, readBytes } from '../files.ts';
import { objectNameFrom } from './project.ts';

const CONFIG_MAP_BYTES = 1024 * 1024;
const FILE_FUNCTION = /^fn::(readFile|fileAsset|fileArchive|filebase64|filebase64sha256)$/i;

/** The path that a call reads, as it is written. Undefined for any other map. */
export function fileArgument(call: JsonMap): Json | undefined {
  const [[key, argument] = ['', null]] = Object.entries(call);
  if (FILE_FUNCTION.test(key)) return argument;
  const invoke =
    /^fn::invoke$/i.test(key) && isMap(argument) ? argument : { function: key.slice(4), arguments: argument };
  const reads = typeof invoke.function === 'string' && shortToken(invoke.function).startsWith('std:index:file');
  return reads && isMap(invoke.arguments) ? invoke.arguments.input : undefined;
}

/** The files that a program reads, as one ConfigMap for each folder. */
export class ProgramFiles {
  private readonly folders = new Map<string, Map<string, Buffer>>();

  constructor(
    private readonly root: string,
    private readonly stackName: string,
  ) {}

  /** Takes a file, or all in a folder. Throws an `InputError` for what cannot go into a ConfigMap. */
  async add(written: string): Promise<void> {
    const path = join(this.root, relativePath(written));
    const found = await stat(path).catch(() => undefined);
    if (!found) throw new InputError(`there is no file ${path}`);
    for (const file of found.isDirectory() ? await filesIn(path, true) : [path]) await this.addFile(file);
  }

  mounts(): JsonMap[] {
    return [...this.folders.keys()]
      .sort()
      .map((path) => ({ configMap: this.nameFor(path), ...(path !== '.' && { path }) }));
  }

  configMaps(): { name: string; content: JsonMap }[] {
    return [...this.folders].map(([folder, files]) => {
      const content: Record<string, JsonMap> = {};
      for (const [name, bytes] of files) {
        if (isUtf8(bytes) && !bytes.includes(0)) put((content.data ??= {}), name, bytes.toString());
        else put((content.binaryData ??= {}), name, bytes.toString('base64'));
      }
      return { name: this.nameFor(folder), content };
    });
  }

  private nameFor(folder: string): string {
    if (folder === '.') return `${this.stackName}-files`;
    const readable = objectNameFrom(folder);
    return `${this.stackName}-files-${readable === folder ? folder : `${readable}-${digest(folder, 6)}`}`;
  }

  private async addFile(file: string): Promise<void> {
    if (relative(await realpath(this.root), await realpath(file)).split(sep)[0] === '..') {
      throw new InputError(`${file} is a link that leads out of the project; copy the file in`);
    }
    const { dir, base } = posix.parse(relative(this.root, file).replaceAll(sep, '/'));
    if (!/^(?!\.\.)[\w.-]{1,253}$/.test(base)) {
      throw new InputError(`${file} cannot be a key of a ConfigMap; rename it with letters, digits, -, _ and . only`);
    }
    const files = new Map(this.folders.get(dir || '.')).set(base, await readBytes(file, CONFIG_MAP_BYTES));
    if ([...files.values()].reduce((sum, bytes) => sum + bytes.length, 0) > CONFIG_MAP_BYTES) {
      throw new InputError(`with ${file}, its folder exceeds the 1 MiB of a ConfigMap; serve large files from S3`);
    }
    this.folders.set(dir || '.', files);
  }
}
