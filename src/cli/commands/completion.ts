import { Argument, type Command } from 'commander';
import { defineCommand } from '../define.ts';

export function registerCompletion(program: Command): void {
  defineCommand(program, {
    usage: 'completion',
    summary: 'print a script that completes commands, flags, types and Stacks in a shell',
    options: [],
    examples: ['completion bash >> ~/.bashrc', 'completion fish > ~/.config/fish/completions/plumb.fish'],
    load: async () => (await import('../complete.ts')).printScript,
  }).addArgument(new Argument('<shell>').choices(['bash', 'zsh', 'fish']));
  program
    .command('__complete [words...]', { hidden: true })
    .action(async (words: string[]) => (await import('../complete.ts')).complete(program, words));
}
