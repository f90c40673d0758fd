import { throwawayFolder } from './cleanup.ts';
import { fetchText, freeAddress } from './loopback.ts';
import { cleanEnvironment, startDaemon, type Daemon } from './process.ts';

export interface ControllerOptions {
  /** The path of the bundled `plumb.js`. */
  executable: string;
  kubeconfig: string;
  /** More flags for `plumb controller`. */
  flags?: string[];
  /** Added to an otherwise clean environment. */
  env?: NodeJS.ProcessEnv;
  /** `false` returns at once, for a controller that is not expected to become ready. */
  waitUntilReady?: boolean;
}

export interface ControllerProcess extends Daemon {
  /** Where `/metrics`, `/healthz` and `/readyz` are served. */
  url: string;
  /** The Prometheus text of `/metrics`. */
  metrics(): Promise<string>;
}

/** Runs the bundled controller as a process of its own, and waits until it is ready. */
export async function startControllerProcess(options: ControllerOptions): Promise<ControllerProcess> {
  const { executable, kubeconfig, flags = [], env, waitUntilReady = true } = options;
  const home = await throwawayFolder('controller');
  const address = await freeAddress();
  const url = `http://${address}`;
  const args = [executable, 'controller', '--metrics-address', address, ...flags];
  const daemon = await startDaemon(process.execPath, args, {
    env: cleanEnvironment(home.path, { ...env, KUBECONFIG: kubeconfig }),
    probe: waitUntilReady ? () => fetchText(`${url}/readyz`) : undefined,
  });
  void daemon.exited.then(() => home.remove());
  return { ...daemon, url, metrics: () => fetchText(`${url}/metrics`) };
}
