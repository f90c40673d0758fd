import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, outputOption, timeoutOption } from '../flags.ts';

export function registerWait(program: Command): void {
  defineCommand(program, {
    usage: 'wait <stack>',
    summary: 'follow a Stack until it is ready, stalled or held',
    details: 'For a Stack that is being deleted, waits until it is gone.',
    options: [timeoutOption(), outputOption(), ...clusterOptions()],
    examples: ['wait web --timeout 10m'],
    load: async () => (await import('../stacks/wait.ts')).wait,
  });
}
