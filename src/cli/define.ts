import type { Command, Option } from 'commander';
import type { ExitCode } from './exit-codes.ts';

interface Definition<Args extends unknown[]> {
  /** The name and arguments, such as `wait <stack>`. */
  usage: string;
  summary: string;
  details?: string;
  options: Option[];
  /** What follows `plumb`. */
  examples: string[];
  /** Imports the command's work, so that no other command pays for it. It gets the arguments, then the flags. */
  load(): Promise<(...args: Args) => Promise<ExitCode | undefined>>;
}

export function defineCommand<Args extends unknown[]>(parent: Command, definition: Definition<Args>): Command {
  const { usage, summary, details, options, examples } = definition;
  const command = parent
    .command(usage)
    .summary(summary)
    .description([`${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`, details].filter(Boolean).join(' '))
    .addHelpText('after', ['', 'Examples:', ...examples.map((example) => `  plumb ${example}`)].join('\n'))
    .action(async (...args: unknown[]) => {
      const work = await definition.load();
      process.exitCode = await work(...(args as Args));
    });
  for (const option of options) command.addOption(option);
  return command;
}
