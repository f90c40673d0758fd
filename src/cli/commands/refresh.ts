import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, outputOption, timeoutOption } from '../flags.ts';

export function registerRefresh(program: Command): void {
  defineCommand(program, {
    usage: 'refresh <stack>',
    summary: 'reconcile and check drift now, and wait for the outcome',
    options: [timeoutOption(), outputOption(), ...clusterOptions()],
    examples: ['refresh web && plumb drift web'],
    load: async () => (await import('../stacks/drift.ts')).refresh,
  });
}
