import { admits } from '../../api/names.ts';
import type { Stack } from '../../api/stack.ts';
import type { Providers, ResolvedProvider } from '../../engine/environment.ts';
import type { ProviderChoice } from '../../engine/goal.ts';
import type { ProviderBinding } from '../../engine/state/model.ts';
import type { Catalog, Connection } from '../../providers/contract.ts';
import { ProviderError } from '../../providers/errors.ts';
import { InputError } from '../../values/problem.ts';
import type { JsonMap } from '../../values/value.ts';
import { keyOf, nameOf } from '../core-kinds.ts';
import type { Services } from '../services.ts';
import type { KeptAccess } from '../state/kept-access.ts';
import type { Tracker } from '../subscriptions.ts';
import { accessOf, connect, publicSettings, regionOf, type Access } from './access.ts';
import { builtInCatalog } from './packages.ts';
import { providerName, selectProvider } from './select.ts';

type Reached = Connection & { catalog: Catalog };
type Resolved = ResolvedProvider & { connection: Reached };

/** One Stack's Providers, for one reconcile. Each is looked up once, so that the plan and the apply agree. */
export class StackProviders implements Providers {
  private readonly resolved = new Map<string, Promise<Resolved>>();

  constructor(
    private readonly services: Services,
    private readonly stack: Stack,
    private readonly kept: KeptAccess,
    private readonly track: Tracker,
  ) {}

  async catalog(pkg: string, choice: ProviderChoice): Promise<Catalog> {
    return builtInCatalog(pkg) ?? (await this.resolve(pkg, choice)).connection.catalog;
  }

  resolve(pkg: string, choice: ProviderChoice): Promise<Resolved> {
    const name = providerName(this.stack, this.services.options.namespace, pkg, choice);
    const key = JSON.stringify([pkg, name, choice.overrides]);
    const resolved = this.resolved.get(key) ?? this.open(pkg, choice);
    this.resolved.set(key, resolved);
    return resolved;
  }

  async reconnect(pkg: string, binding: ProviderBinding, purpose: 'read' | 'delete'): Promise<Reached> {
    let obstacle: unknown;
    for (const ref of [binding.ref, undefined]) {
      try {
        let { connection } = await this.resolve(pkg, { ref, overrides: binding.overrides });
        if (pkg === 'aws' && connection.location !== binding.location) {
          ({ connection } = await this.resolve(pkg, { ref, overrides: { region: regionOf(binding.location) } }));
        }
        if (connection.location === binding.location) return connection;
        obstacle ??= this.elsewhere(binding, connection);
      } catch (error) {
        obstacle ??= error;
      }
    }
    const kept = purpose === 'delete' ? this.kept.get(binding) : undefined;
    const connection = kept && (await connect(pkg, kept as unknown as Access, this.services.metrics.countCall));
    if (connection?.location === binding.location) return connection;
    throw obstacle;
  }

  async mayAttachTo(stack: string): Promise<boolean> {
    this.track('Stack', stack);
    return admits(this.services.caches.stacks.get(stack)?.exportTo, nameOf(this.stack).namespace);
  }

  private elsewhere({ ref = '', location }: ProviderBinding, now: Connection): ProviderError {
    return new ProviderError(
      'terminal',
      `it lives in ${location}, and Provider ${ref} leads to ${now.location} now; approve the move, point the Provider back, or drop it with \`plumb state forget\``,
    );
  }

  private async open(pkg: string, choice: ProviderChoice): Promise<Resolved> {
    const { caches, options, metrics } = this.services;
    const { namespace } = nameOf(this.stack);
    const local = await this.connectLocally(pkg);
    if (local) {
      if (choice.ref !== undefined) throw new InputError(`${pkg} resources take no Provider; remove the option`);
      return { settings: {}, connection: local, serves: (location) => location === local.location };
    }
    const name = providerName(this.stack, options.namespace, pkg, choice);
    const ref = keyOf(name);
    this.track('Provider', ref);
    const found = caches.providers.get(ref);
    const provider = selectProvider({
      namespace,
      home: options.namespace,
      pkg,
      name,
      found,
      others: () => caches.providers.values(),
    });
    const settings = publicSettings(provider, namespace, choice.overrides);
    const access = await accessOf(provider, settings, (secret) => this.services.credentials.read(secret, this.track));
    const connection = await connect(pkg, access, metrics.countCall);
    const forDeletes = 'aws' in access ? { aws: { ...access.aws, defaultTags: {} } } : access;
    this.kept.set({ ref, location: connection.location }, forDeletes as unknown as JsonMap);
    return { ref, settings, connection, serves: (location) => location === connection.location };
  }

  private async connectLocally(pkg: string): Promise<Reached | undefined> {
    const catalog = pkg === 'aws' ? undefined : await builtInCatalog(pkg);
    if (!catalog) return undefined;
    if (pkg === 'random') return { ...(await import('../../providers/random/connect.ts')).randomConnection, catalog };
    const { connectKubernetes } = await import('../../providers/kubernetes/connect.ts');
    const account = { namespace: nameOf(this.stack).namespace, serviceAccountName: this.stack.spec.serviceAccountName };
    return { ...connectKubernetes(this.services.client, account, this.services.metrics.countCall), catalog };
  }
}
