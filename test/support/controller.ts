import { inject } from 'vitest';
import { startControllerProcess, type ControllerOptions } from '../../dev/controller-process.ts';

export type { ControllerProcess } from '../../dev/controller-process.ts';

/** Starts the controller that this end-to-end run bundled. */
export function startController(options: Omit<ControllerOptions, 'executable'>) {
  return startControllerProcess({ ...options, executable: inject('plumb') });
}
