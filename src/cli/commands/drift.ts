import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { allNamespacesOption, clusterOptions, outputOption } from '../flags.ts';

export function registerDrift(program: Command): void {
  defineCommand(program, {
    usage: 'drift [stack]',
    summary: 'show the drift that the last check found',
    details: 'Exits with 2 when anything has drifted, and with 1 when a check failed.',
    options: [allNamespacesOption(), outputOption(), ...clusterOptions()],
    examples: ['drift web', 'drift -A -o json'],
    load: async () => (await import('../stacks/drift.ts')).drift,
  });
}
