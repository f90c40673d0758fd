import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { connectionOptions, homeOption } from '../flags.ts';

export function registerKeys(program: Command): void {
  const keys = program.command('keys').description('manage the keys that encrypt secrets in state');
  defineCommand(keys, {
    usage: 'rotate',
    summary: 'add a new key, and have all state encrypted with it',
    options: [...connectionOptions(), homeOption()],
    examples: ['keys rotate'],
    load: async () => (await import('../admin/keys.ts')).rotateKeys,
  });
}
