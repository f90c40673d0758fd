import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions } from '../flags.ts';

export function registerSuspend(program: Command): void {
  defineCommand(program, {
    usage: 'suspend <stack>',
    summary: 'stop applying and checking a Stack',
    options: [...clusterOptions()],
    examples: ['suspend web'],
    load: async () => (await import('../stacks/suspension.ts')).suspend,
  });
}
