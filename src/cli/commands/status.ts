import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { allNamespacesOption, clusterOptions, homeOption, outputOption } from '../flags.ts';

export function registerStatus(program: Command): void {
  defineCommand(program, {
    usage: 'status [stack]',
    summary: "show a Stack's condition and resources, or list Stacks",
    options: [allNamespacesOption(), outputOption(), ...clusterOptions(), homeOption()],
    examples: ['status web', 'status -A'],
    load: async () => (await import('../stacks/status.ts')).status,
  });
}
