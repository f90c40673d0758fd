import { join } from 'node:path';
import { run } from './process.ts';
import { controlPlaneTool } from './tools/control-plane.ts';

/** Runs kubectl and returns its standard output. A failure throws, quoting kubectl's message. */
export type Kubectl = (args: string[], options?: { input?: string; kubeconfig?: string }) => Promise<string>;

/** A kubectl that reads one kubeconfig, and keeps its cache in `folder`. */
export async function kubectlFor(kubeconfig: string, folder: string, env: NodeJS.ProcessEnv): Promise<Kubectl> {
  const command = await controlPlaneTool('kubectl');
  return (args, options = {}) =>
    run(command, args, {
      input: options.input,
      env: { ...env, KUBECONFIG: options.kubeconfig ?? kubeconfig, KUBECACHEDIR: join(folder, 'kubectl-cache') },
    });
}
