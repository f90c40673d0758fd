import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions } from '../flags.ts';

export function registerResume(program: Command): void {
  defineCommand(program, {
    usage: 'resume <stack>',
    summary: 'take up a suspended Stack again',
    options: [...clusterOptions()],
    examples: ['resume web'],
    load: async () => (await import('../stacks/suspension.ts')).resume,
  });
}
