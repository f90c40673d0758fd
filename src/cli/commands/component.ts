import { writeFile } from 'node:fs/promises';
import { Option, type Command } from 'commander';
import { InputError } from '../../values/problem.ts';

interface Flags {
  version: string;
  namespace?: string;
  name?: string;
  export?: string;
  output?: string;
  out?: string;
}

const EXAMPLES = `
Examples:
  plumb component build page.ts | kubectl apply -f -
  plumb component build page.ts --version 1.2.0 -n platform --out page.yaml
  plumb component build index.ts --export StaticPage`;

async function build(file: string, { output, out, ...options }: Flags): Promise<void> {
  const { buildComponent, toManifestYaml } = await import('../../sdk/build/index.ts').catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError('this copy of plumb lacks esbuild and typescript; use the one that npm installs');
  });
  const { manifest, warnings } = await buildComponent(file, options);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  const text = output === 'json' ? `${JSON.stringify(manifest, null, 2)}\n` : toManifestYaml(manifest);
  if (out === undefined) process.stdout.write(text);
  else await writeFile(out, text);
}

export function registerComponent(program: Command): void {
  program
    .command('component')
    .description('Work with Components that are written in TypeScript')
    .command('build')
    .description('Bundle a TypeScript component into a Component manifest')
    .argument('<file>', 'a file that exports a class which extends ComponentResource')
    .option('--version <version>', "the Component's version", '1.0.0')
    .option('--export <name>', 'the class to build, if the file exports several')
    .option('--name <name>', 'the name of the object (default: made of its type and version)')
    .option('-n, --namespace <name>', 'the namespace to write into the manifest')
    .addOption(new Option('-o, --output <format>', 'the format (default: yaml)').choices(['yaml', 'json']))
    .option('--out <file>', 'write to this file, not to standard output')
    .addHelpText('after', EXAMPLES)
    .action((file: string, _: unknown, command: Command) => build(file, command.optsWithGlobals<Flags>()));
}
