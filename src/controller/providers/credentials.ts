import type { KubeClient } from '../../kube/types.ts';
import { mapValues } from '../../values/value.ts';
import { keyOf, SECRETS, type DataObject, type NamespacedName } from '../core-kinds.ts';
import type { Tracker } from '../subscriptions.ts';

type Keys = Record<string, string> | undefined;

/** Holds the Secrets that Providers name, and no others, so that a thousand Stacks do not each ask for one. */
export class Credentials {
  private readonly secrets = new Map<string, Promise<Keys>>();

  constructor(private readonly client: KubeClient) {}

  read(name: NamespacedName, track: Tracker): Promise<Keys> {
    const key = keyOf(name);
    track('Secret', key);
    const keys = this.secrets.get(key) ?? this.fetch(name);
    this.secrets.set(key, keys);
    return keys;
  }

  forget(key: string): void {
    this.secrets.delete(key);
  }

  private async fetch(name: NamespacedName): Promise<Keys> {
    try {
      const secret = await this.client.get<DataObject>({ resource: SECRETS, ...name });
      return secret && mapValues(secret.data ?? {}, (value) => Buffer.from(value, 'base64').toString());
    } catch (error) {
      this.forget(keyOf(name));
      throw error;
    }
  }
}
