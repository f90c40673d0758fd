import { Option, type Command } from 'commander';
import { defineCommand } from '../define.ts';
import { label, namespaceOption, outputOption } from '../flags.ts';

export function registerConvert(program: Command): void {
  defineCommand(program, {
    usage: 'convert [project]',
    summary: 'turn a Pulumi YAML project into manifests',
    details: "Takes Pulumi.yaml or its folder, and includes a stack's config and the files that the program reads.",
    options: [
      new Option('-s, --stack <name>', 'the stack whose config to take, if there are several'),
      new Option('--name <name>', "the Stack's name, instead of PROJECT-STACK").argParser(label),
      namespaceOption('the namespace to write into the manifests'),
      outputOption(),
    ],
    examples: ['convert Pulumi.yaml --stack prod > stack.yaml'],
    load: async () => (await import('../convert/convert.ts')).convert,
  });
}
