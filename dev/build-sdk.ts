import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import ts from 'typescript';
import { repositoryPath } from './paths.ts';

const COMPILER_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.Preserve,
  verbatimModuleSyntax: true,
};

interface Output {
  ending: string;
  transpile: typeof ts.transpileModule;
}

const SCRIPTS: Output = { ending: '.js', transpile: ts.transpileModule };
const DECLARATIONS: Output = { ending: '.d.ts', transpile: ts.transpileDeclaration };

/** Transpiles the entries, and each file that their output imports, one by one: that needs no type check. */
async function emit(entries: string[], { ending, transpile }: Output, outdir: string): Promise<void> {
  const files = new Set(entries);
  for (const fileName of files) {
    const source = await readFile(repositoryPath('src', fileName), 'utf8');
    const { outputText } = transpile(source, { fileName, compilerOptions: COMPILER_OPTIONS });
    // The sources have no `any`, so this is a type that only another file could have told.
    const untyped = /^[^*\n]*(:|=>) any\b.*/m.exec(outputText);
    if (untyped) throw new Error(`src/${fileName} needs a type annotation: ${untyped[0].trim()}`);
    let text = outputText.replace(/(?<=(?:from |import\()['"])(\.[^'"]*)\.ts(?=['"])/g, (_, path: string) => {
      files.add(posix.join(posix.dirname(fileName), `${path}.ts`));
      return `${path}.js`;
    });
    // A project need not list Node's types to use ours.
    if (/['"]node:|\bBuffer\b/.test(text)) text = `/// <reference types="node" />\n${text}`;
    const target = join(outdir, fileName.replace(/\.ts$/, ending));
    await mkdir(dirname(target), { recursive: true });
    await writeFile(target, text);
  }
}

/** Writes the types of the package's exports, and the modules that `plumb component build` puts into a Component. */
export async function buildSdkLibrary(outdir: string): Promise<void> {
  await emit(['sdk/component/index.ts', 'sdk/component/guest.ts'], SCRIPTS, outdir);
  await emit(['sdk/index.ts', 'sdk/testing/index.ts'], DECLARATIONS, outdir);
}
