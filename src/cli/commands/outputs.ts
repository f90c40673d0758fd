import { Option, type Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, homeOption, outputOption } from '../flags.ts';

export function registerOutputs(program: Command): void {
  defineCommand(program, {
    usage: 'outputs <stack> [name]',
    summary: "show a Stack's outputs, or the bare value of one",
    options: [
      new Option('--show-secrets', "show secrets; needs get on the Stack's output Secret, or on the key ring"),
      outputOption(),
      ...clusterOptions(),
      homeOption(),
    ],
    examples: ['outputs web -o json', 'outputs db password --show-secrets'],
    load: async () => (await import('../stacks/outputs.ts')).outputs,
  });
}
