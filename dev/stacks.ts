import type { Condition } from '../src/api/common.ts';
import { API_VERSION, APPROVE_ANNOTATION, RECONCILE_ANNOTATION, STACKS } from '../src/api/names.ts';
import type { Stack, StackStatus } from '../src/api/stack.ts';
import { findCondition } from '../src/controller/conditions.ts';
import type { KubeClient } from '../src/kube/types.ts';
import { eventually } from './eventually.ts';
import type { Kubectl } from './kubectl.ts';

let requests = 0;

/** One Stack as a user handles it: changed through kubectl. Polling goes straight to the API server, which is cheaper. */
export class StackHandle {
  constructor(
    private readonly kubectl: Kubectl,
    private readonly client: KubeClient,
    readonly name: string,
    readonly namespace: string,
  ) {}

  async apply(spec: object, metadata: object = {}): Promise<this> {
    const { name, namespace } = this;
    const input = JSON.stringify({
      apiVersion: API_VERSION,
      kind: 'Stack',
      metadata: { name, namespace, ...metadata },
      spec,
    });
    await this.kubectl(['apply', '--server-side', '--force-conflicts', '--filename=-'], { input });
    return this;
  }

  /** Merges into the spec; `null` removes a key. */
  async patch(spec: object): Promise<void> {
    await this.run('patch', '--type=merge', `--patch=${JSON.stringify({ spec })}`);
  }

  run(verb: string, ...args: string[]): Promise<string> {
    return this.kubectl([verb, 'stack', this.name, `--namespace=${this.namespace}`, ...args]);
  }

  get(): Promise<Stack | undefined> {
    return this.client.get<Stack>({ resource: STACKS, namespace: this.namespace, name: this.name });
  }

  async status(): Promise<StackStatus> {
    return (await this.get())?.status ?? {};
  }

  /** Waits for a status that is about the current generation and passes the test. */
  until(test: (status: StackStatus) => boolean | undefined, timeout?: number): Promise<StackStatus> {
    const attempt = async (): Promise<StackStatus> => {
      const stack = await this.get();
      const status = stack?.status ?? {};
      if (status.observedGeneration === stack?.metadata.generation && test(status)) return status;
      throw new Error(`Stack ${this.name} never got there: ${JSON.stringify([status.conditions, status.drift])}`);
    };
    return eventually(attempt, { timeout, interval: 100 });
  }

  /** Waits for a reason of the Ready condition, and gives its message along with the status. */
  async reaches(reason: string, timeout?: number): Promise<StackStatus & Pick<Condition, 'message'>> {
    const status = await this.until(({ conditions }) => findCondition(conditions, 'Ready')?.reason === reason, timeout);
    return { ...status, message: findCondition(status.conditions, 'Ready')?.message ?? '' };
  }

  ready(timeout?: number): Promise<StackStatus> {
    return this.reaches('Succeeded', timeout);
  }

  /** Asks for a reconcile and a drift check, and waits for the answer. */
  async refresh(): Promise<StackStatus> {
    const token = `request-${++requests}`;
    await this.run('annotate', '--overwrite', `${RECONCILE_ANNOTATION}=${token}`);
    return this.until((status) => status.lastHandledReconcileAt === token);
  }

  /** Approves the plan in status, and waits until that one is no longer on offer. */
  async approve(): Promise<void> {
    const { plan } = await this.until((status) => status.plan !== undefined);
    await this.run('annotate', '--overwrite', `${APPROVE_ANNOTATION}=${plan?.id ?? ''}`);
    await eventually(async () => (await this.status()).plan?.id !== plan?.id);
  }

  async startDelete(): Promise<void> {
    await this.run('delete', '--wait=false');
  }

  async gone(timeout?: number): Promise<void> {
    const attempt = async (): Promise<void> => {
      const stack = await this.get();
      if (stack) throw new Error(`Stack ${this.name} is still there: ${JSON.stringify(stack.status?.conditions)}`);
    };
    await eventually(attempt, { timeout, interval: 100 });
  }

  async delete(): Promise<void> {
    await this.startDelete();
    await this.gone();
  }
}
