import { connectKube } from '../src/kube/connect.ts';
import type { KubeClient } from '../src/kube/types.ts';
import { startCluster, type Cluster, type ClusterOptions } from './cluster.ts';
import { startControllerProcess, type ControllerOptions, type ControllerProcess } from './controller-process.ts';
import { CONTROLLER_NAMESPACE, installEmulatedProvider } from './emulated-provider.ts';
import { startFaultProxy, type FaultProxy } from './fault-proxy/index.ts';
import type { Kubectl } from './kubectl.ts';
import { clientConfig, startMoto, type Moto } from './moto.ts';
import { repositoryPath } from './paths.ts';
import { StackHandle } from './stacks.ts';

export interface WorldOptions extends ClusterOptions {
  /** The path of the bundled `plumb.js`. */
  executable: string;
  /** Merged into `spec.aws` of the default Provider. */
  aws?: object;
}

/** A control plane, moto behind the fault proxy, a default Provider that leads there, and controllers on demand. */
export class World {
  readonly kubectl: Kubectl;
  /** For AWS SDK clients that look at the cloud, or change it behind the controller's back. It skips the proxy. */
  readonly aws: ReturnType<typeof clientConfig>;
  private readonly controllers = new Set<ControllerProcess>();

  private constructor(
    private readonly executable: string,
    readonly cluster: Cluster,
    readonly moto: Moto,
    readonly proxy: FaultProxy,
    /** With an administrator's rights. */
    readonly client: KubeClient,
    /** With the rights that the chart gives the controller, and no more. */
    private readonly controllerKubeconfig: string,
  ) {
    this.kubectl = cluster.kubectl;
    this.aws = clientConfig(moto.endpoint);
  }

  static async start(options: WorldOptions): Promise<World> {
    const [cluster, moto] = await Promise.all([startCluster(options), startMoto()]);
    const { client } = await connectKube({ kubeconfig: cluster.kubeconfig });
    await cluster.kubectl(['apply', '--filename', repositoryPath('deploy/plumbline.yaml')]);
    const leastPrivilege = await cluster.kubeconfigFor(CONTROLLER_NAMESPACE, 'plumbline');
    const world = new World(
      options.executable,
      cluster,
      moto,
      await startFaultProxy(moto.endpoint),
      client,
      leastPrivilege,
    );
    await installEmulatedProvider(cluster.kubectl, world.proxy.endpoint);
    if (options.aws) await world.patchProvider({ aws: options.aws });
    return world;
  }

  stack(name: string, namespace = 'default'): StackHandle {
    return new StackHandle(this.kubectl, this.client, name, namespace);
  }

  async apply(...items: object[]): Promise<void> {
    const input = JSON.stringify({ apiVersion: 'v1', kind: 'List', items });
    await this.kubectl(['apply', '--server-side', '--force-conflicts', '--filename=-'], { input });
  }

  /** Merges into the spec of the default Provider. */
  async patchProvider(spec: object): Promise<void> {
    const patch = `--patch=${JSON.stringify({ spec })}`;
    await this.kubectl(['patch', 'provider', 'aws', `--namespace=${CONTROLLER_NAMESPACE}`, '--type=merge', patch]);
  }

  async startController(options: Partial<Omit<ControllerOptions, 'executable'>> = {}): Promise<ControllerProcess> {
    const controller = await startControllerProcess({
      executable: this.executable,
      kubeconfig: this.controllerKubeconfig,
      ...options,
    });
    this.controllers.add(controller);
    void controller.exited.then(() => this.controllers.delete(controller));
    return controller;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.controllers].map((controller) => controller.kill()));
    await Promise.all([this.proxy.stop(), this.moto.stop(), this.cluster.stop()]);
  }
}
