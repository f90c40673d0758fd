import { spawn } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Runs a shell script, with `argument` as `$1`, when this process ends. Returns a function that calls it off.
 * An exit handler would miss SIGKILL, which is how test runners end workers, so a shell waits for a pipe to close.
 */
export function afterExit(script: string, argument: string): () => void {
  const watchdog = spawn('/bin/sh', ['-c', `read _ || { ${script}; }`, 'plumbline-cleanup', argument], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  watchdog.unref();
  if (watchdog.stdin instanceof Socket) watchdog.stdin.unref();
  return () => watchdog.kill('SIGKILL');
}

export interface ThrowawayFolder {
  path: string;
  remove(): Promise<void>;
}

/** A temporary folder that goes when this process does, at the latest. */
export async function throwawayFolder(purpose: string): Promise<ThrowawayFolder> {
  const path = await mkdtemp(join(tmpdir(), `plumbline-${purpose}-`));
  // The pause lets the processes that write there die first.
  const callOff = afterExit('sleep 1; rm -rf "$1"', path);
  return {
    path,
    async remove() {
      await rm(path, { recursive: true, force: true, maxRetries: 3 });
      callOff();
    },
  };
}
