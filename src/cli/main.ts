import { basename } from 'node:path';
import { runCli } from './program.ts';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const name = basename(process.argv[1] ?? '').startsWith('kubectl-plumb') ? 'kubectl plumb' : 'plumb';
process.exitCode = await runCli(process.argv.slice(2), name);
