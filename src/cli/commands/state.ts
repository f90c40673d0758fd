import { Option, type Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, homeOption, outputOption } from '../flags.ts';

export function registerState(program: Command): void {
  const state = program.command('state').description("export, import or edit a Stack's state");
  defineCommand(state, {
    usage: 'export <stack>',
    summary: "print a Stack's state, with its secrets still encrypted",
    options: [outputOption(), ...clusterOptions(), homeOption()],
    examples: ['state export web > web.state.json'],
    load: async () => (await import('../admin/transfer.ts')).exportState,
  });
  defineCommand(state, {
    usage: 'import <stack>',
    summary: "replace a Stack's state with an export of it",
    details: 'Checks all of it before writing any.',
    options: [
      new Option('-f, --filename <file>', 'the export; - for standard input').makeOptionMandatory(),
      ...clusterOptions(),
      homeOption(),
    ],
    examples: ['state import web -f web.state.json'],
    load: async () => (await import('../admin/transfer.ts')).importState,
  });
  defineCommand(state, {
    usage: 'forget <stack> <path>',
    summary: 'stop managing a resource, and leave it in the cloud',
    details:
      'The path of a loop or a Component instance stands for all in it. Suspend the Stack, remove the resource from its spec, forget it, and resume.',
    options: [...clusterOptions(), homeOption()],
    examples: ['state forget web logs', "state forget web 'subnets[a]'"],
    load: async () => (await import('../admin/forget.ts')).forget,
  });
}
