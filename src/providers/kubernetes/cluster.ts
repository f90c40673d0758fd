import { hasStatus, KubeError } from '../../kube/errors.ts';
import type { DiscoveredResource, KubeClient, KubeObject } from '../../kube/types.ts';
import type { CallObserver } from '../contract.ts';
import { ProviderError, type ProviderErrorKind } from '../errors.ts';
import type { Kind } from './kinds.ts';

export interface Account {
  namespace: string;
  serviceAccountName: string;
}

type Operation = 'get' | 'list' | 'discover' | 'dry-run' | 'apply' | 'patch' | 'delete';

const NAMESPACES = { apiVersion: 'v1', kind: 'Namespace', plural: 'namespaces' };
const WRITES: readonly Operation[] = ['apply', 'patch', 'delete'];
/** The server reports a manifest that does not fit the kind's schema as its own failure. */
const MISFIT = /^failed to create (typed patch object|manager for existing fields)/;

function classify({ status, reason, message }: KubeError, operation: Operation): ProviderErrorKind {
  if (status === 429) return 'throttled';
  if ([401, 404, 408, 409, 410].includes(status) || reason === 'ECONNREFUSED') return 'transient';
  if ((status >= 400 && status < 500) || MISFIT.test(message)) return 'terminal';
  return WRITES.includes(operation) ? 'unknown' : 'transient';
}

/** Whether a call failed with one of these HTTP statuses. */
export function refusedWith(error: unknown, ...statuses: number[]): error is ProviderError {
  return error instanceof ProviderError && hasStatus(error.cause, ...statuses);
}

/** The cluster as one ServiceAccount sees it. */
export class Cluster {
  readonly namespace: string;
  readonly #account: Account;
  readonly #controller: KubeClient;
  readonly #tenant: KubeClient;
  readonly #observer: CallObserver;

  constructor(client: KubeClient, account: Account, observer: CallObserver) {
    this.namespace = account.namespace;
    this.#account = account;
    this.#controller = client;
    this.#tenant = client.impersonate(`system:serviceaccount:${account.namespace}:${account.serviceAccountName}`);
    this.#observer = observer;
  }

  /** Makes one request as the ServiceAccount, counts it, and classifies its failure. */
  async call<T>(operation: Operation, request: (client: KubeClient) => Promise<T>): Promise<T> {
    try {
      const result = await request(this.#tenant);
      this.#observer('kubernetes', operation, 'success');
      return result;
    } catch (error) {
      const failure = this.#translate(error, operation);
      if (failure instanceof ProviderError) this.#observer('kubernetes', operation, failure.kind);
      throw failure;
    }
  }

  resource({ apiVersion, kind }: Kind): Promise<DiscoveredResource | undefined> {
    return this.#ask(this.#controller.discover(apiVersion, kind));
  }

  /** How the kind is served right now: in its own version, or else in another of its group. */
  async anyVersion({ group, apiVersion, kind }: Kind): Promise<DiscoveredResource | undefined> {
    const discover = (version: string): Promise<DiscoveredResource | undefined> =>
      this.#ask(this.#controller.discover(version, kind, { fresh: true }));
    const same = await discover(apiVersion);
    if (same || !group) return same;
    for (const version of await this.#ask(this.#controller.apiVersions(group))) {
      const other = await discover(version);
      if (other) return other;
    }
    return undefined;
  }

  /**
   * Whether a namespace is terminating or gone. The controller asks as itself, since the ServiceAccount's rights go
   * with the namespace. Where it may not ask, the namespace counts as alive.
   */
  async isDoomed(namespace: string | undefined): Promise<boolean> {
    if (namespace === undefined) return false;
    try {
      const ref = { resource: NAMESPACES, name: namespace };
      const found = await this.#ask(this.#controller.get<KubeObject>(ref, { metadataOnly: true }));
      return !found || found.metadata.deletionTimestamp !== undefined;
    } catch (error) {
      if (refusedWith(error, 403)) return false;
      throw error;
    }
  }

  #ask<T>(answer: Promise<T>): Promise<T> {
    return answer.catch((error: unknown) => {
      throw this.#translate(error, 'discover');
    });
  }

  #translate(error: unknown, operation: Operation): unknown {
    if (!(error instanceof KubeError)) return error;
    const message = error.message + this.#cure(error);
    return new ProviderError(classify(error, operation), message, { code: error.reason, cause: error });
  }

  #cure({ status, message }: KubeError): string {
    const { namespace, serviceAccountName } = this.#account;
    if (status === 403 && message.includes('cannot impersonate')) {
      return '; the controller needs that right to manage kubernetes resources';
    }
    if (status === 403 && / cannot \w+ resource /.test(message)) {
      return `; grant that right to the ServiceAccount ${namespace}/${serviceAccountName}, or set spec.serviceAccountName`;
    }
    if (status === 422 && /immutable|may not change|updates to .* are forbidden/.test(message)) {
      return '; to replace the object when this field changes, name it in options.replaceOnChanges';
    }
    return '';
  }
}
