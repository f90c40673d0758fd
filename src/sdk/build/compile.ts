import { isBuiltin, SourceMap, type SourceMapPayload } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { build, type BuildFailure, type Message, type OutputFile, type Plugin } from 'esbuild';
import type { Header } from '../../program/sandbox/bundle.ts';
import { InputError } from '../../values/problem.ts';
import { GUEST_ENTRY, isSdkFile, SDK_ENTRY, SDK_SPECIFIER } from './locations.ts';

const ENTRY_NAME = '<entry>';

export type Compiled = Omit<Header, 'inputs'> & { code: string };

const sandboxImports: Plugin = {
  name: 'sandbox-imports',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^./]/ }, ({ path }) => {
      if (path === SDK_SPECIFIER) return { path: SDK_ENTRY };
      if (!isBuiltin(path)) return undefined;
      const text = `"${path}" is built into Node, and a Component runs without Node; use a pure JavaScript package`;
      return { errors: [{ text }] };
    });
  },
};

function describe({ location, text }: Message, folder: string): string {
  if (!location || location.file === ENTRY_NAME) return text;
  return `${relative('', resolve(folder, location.file))}:${location.line}:${location.column + 1}: ${text}`;
}

/** Keeps of a source map only where the line of the author's own files changes. */
function compact(code: string, map: SourceMap, folder: string): Omit<Header, 'inputs'> {
  const isAuthored = (file: string): boolean =>
    file !== ENTRY_NAME && !file.includes('node_modules/') && !isSdkFile(resolve(folder, file));
  const authored = new Set(map.payload.sources.filter(isAuthored));
  const files = [...authored];
  const spans: number[] = [];
  let [offset, start] = [0, 0];
  for (const [row, line] of code.split('\n').entries()) {
    for (let column = 0; column <= line.length; column++, offset++) {
      const entry = map.findEntry(row, column);
      const found = 'originalSource' in entry && authored.has(entry.originalSource);
      const [file, number] = found ? [files.indexOf(entry.originalSource), entry.originalLine + 1] : [-1, 0];
      if (file === spans.at(-2) && number === spans.at(-1)) continue;
      spans.push(offset - start, file, number);
      start = offset;
    }
  }
  return { files, spans };
}

async function bundle(contents: string, folder: string): Promise<OutputFile[]> {
  try {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: folder, sourcefile: ENTRY_NAME },
      absWorkingDir: folder,
      outfile: 'program.js',
      write: false,
      bundle: true,
      minify: true,
      lineLimit: 200,
      sourcemap: 'external',
      sourcesContent: false,
      format: 'iife',
      platform: 'browser',
      target: 'es2022',
      // So that every promise is one that the SDK can watch.
      supported: { 'async-await': false, 'async-generator': false, 'for-await': false },
      plugins: [sandboxImports],
      logLevel: 'silent',
    });
    return outputFiles;
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    throw errors ? new InputError(errors.map((each) => describe(each, folder)).join('\n')) : error;
  }
}

/** Throws if the file imports what is missing, or what the sandbox cannot run. */
export async function checkImports(file: string): Promise<void> {
  await bundle(`import ${JSON.stringify(file)};`, dirname(file));
}

/** One script with the component, all that it imports, and the SDK. */
export async function compile(file: string, exportName: string): Promise<Compiled> {
  const folder = dirname(file);
  const entry = `import { expose } from ${JSON.stringify(GUEST_ENTRY)};
    import { ${JSON.stringify(exportName)} as component } from ${JSON.stringify(file)};
    expose(component);`;
  const outputs = await bundle(entry, folder);
  const text = (ending: string): string => outputs.find(({ path }) => path.endsWith(ending))?.text ?? '';
  const code = text('.js');
  return { code, ...compact(code, new SourceMap(JSON.parse(text('.map')) as SourceMapPayload), folder) };
}
