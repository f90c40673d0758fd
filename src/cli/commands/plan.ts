import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, outputOption } from '../flags.ts';

export function registerPlan(program: Command): void {
  defineCommand(program, {
    usage: 'plan <stack>',
    summary: "show the controller's pending plan",
    options: [outputOption(), ...clusterOptions()],
    examples: ['plan web', 'plan web -o json'],
    load: async () => (await import('../stacks/plan.ts')).plan,
  });
}
