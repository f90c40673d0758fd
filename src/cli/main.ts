import { Command } from 'commander';
import { messageOf } from '../values/problem.ts';
import { registerController } from './commands/controller.ts';

const program = new Command('plumb').description('Keeps cloud infrastructure equal to Stack manifests.');
registerController(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`plumb: ${messageOf(error)}`);
  process.exitCode = 1;
}
