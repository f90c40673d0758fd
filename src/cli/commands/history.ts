import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, outputOption } from '../flags.ts';

export function registerHistory(program: Command): void {
  defineCommand(program, {
    usage: 'history <stack>',
    summary: 'show the last applies',
    options: [outputOption(), ...clusterOptions()],
    examples: ['history web'],
    load: async () => (await import('../stacks/history.ts')).history,
  });
}
