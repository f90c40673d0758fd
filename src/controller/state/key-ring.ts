import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';
import type { Sealer } from '../../engine/state/codec.ts';
import { hasStatus } from '../../kube/errors.ts';
import type { KubeClient, ObjectRef } from '../../kube/types.ts';
import { UNKNOWN, type Json } from '../../values/value.ts';
import { keyOf, SECRETS, type DataObject, type NamespacedName } from '../core-kinds.ts';

export const KEY_RING_NAME = 'plumbline-keys';

const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export class KeyRingUnusable extends Error {}

/** For a reader that has no keys: it sees that a value is secret, and nothing more. */
export const BLIND_SEALER: Sealer = {
  seal: () => {
    throw new Error('secrets cannot be stored without the key ring');
  },
  open: () => UNKNOWN,
};

export interface StackSealer extends Sealer {
  /** Something was opened that an earlier key had sealed. */
  readonly sawOldKey: boolean;
}

/** The keys that encrypt secrets in state: `key-<id>` for each, `current` to name one, and `hash` for keyed hashes. */
export class KeyRing {
  private readonly keys = new Map<string, Buffer>();
  private readonly hashKey: Buffer;
  private readonly currentKey: Buffer;
  readonly current: string;

  constructor(data: Record<string, string> = {}) {
    for (const [name, key] of Object.entries(data)) {
      if (name.startsWith('key-')) this.keys.set(name.slice('key-'.length), Buffer.from(key, 'base64'));
    }
    this.current = Buffer.from(data.current ?? '', 'base64').toString();
    this.hashKey = Buffer.from(data.hash ?? '', 'base64');
    this.currentKey = this.keys.get(this.current) ?? Buffer.alloc(0);
    if (this.currentKey.length !== KEY_BYTES || this.hashKey.length !== KEY_BYTES) {
      throw new KeyRingUnusable(`the Secret ${KEY_RING_NAME} is damaged; restore it from a backup`);
    }
  }

  /** Bound to one Stack, so that equal secrets of two Stacks do not show as equal. */
  hash(stack: NamespacedName, text: string): string {
    return createHmac('sha256', this.hashKey)
      .update(`${keyOf(stack)}\n${text}`)
      .digest('hex');
  }

  /** What it seals opens for this Stack's name alone. */
  sealerFor(stack: NamespacedName): StackSealer {
    const context = Buffer.from(keyOf(stack));
    const sealer = {
      sawOldKey: false,
      seal: (content: Json): string => {
        const nonce = randomBytes(NONCE_BYTES);
        const cipher = createCipheriv('aes-256-gcm', this.currentKey, nonce).setAAD(context);
        const text = Buffer.concat([cipher.update(JSON.stringify(content)), cipher.final()]);
        return `${this.current}:${Buffer.concat([nonce, cipher.getAuthTag(), text]).toString('base64')}`;
      },
      open: (sealed: string): Json => {
        const [id = '', payload = ''] = sealed.split(':');
        sealer.sawOldKey ||= id !== this.current;
        return this.open(id, Buffer.from(payload, 'base64'), context);
      },
    };
    return sealer;
  }

  private open(id: string, bytes: Buffer, context: Buffer): Json {
    const key = this.keys.get(id);
    if (!key)
      throw new Error(`the Secret ${KEY_RING_NAME} lacks the key ${JSON.stringify(id)}; restore it from a backup`);
    try {
      const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(context).setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const text = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
      return JSON.parse(text.toString()) as Json;
    } catch {
      throw new Error('an encrypted value was changed, or belongs to a Stack of another name');
    }
  }
}

function ringRef(namespace: string): ObjectRef {
  return { resource: SECRETS, namespace, name: KEY_RING_NAME };
}

function newKey(): Record<string, string> {
  const id = randomBytes(4).toString('hex');
  return { current: Buffer.from(id).toString('base64'), [`key-${id}`]: randomBytes(KEY_BYTES).toString('base64') };
}

export async function readKeyRing(client: KubeClient, namespace: string): Promise<KeyRing | undefined> {
  const secret = await client.get<DataObject>(ringRef(namespace));
  return secret && new KeyRing(secret.data);
}

/** A new ring would hide the loss of the old one, so none is made while anything is encrypted. */
export async function openKeyRing(
  client: KubeClient,
  namespace: string,
  sealedStateExists: () => boolean,
): Promise<KeyRing> {
  // Asked first: state that another shard seals after this was sealed with a ring that the read below finds.
  const sealed = sealedStateExists();
  const existing = await readKeyRing(client, namespace);
  if (existing) return existing;
  if (sealed) {
    throw new KeyRingUnusable(
      `the Secret ${namespace}/${KEY_RING_NAME} is missing, and state exists that was encrypted with it; restore it from a backup`,
    );
  }
  const data = { ...newKey(), hash: randomBytes(KEY_BYTES).toString('base64') };
  try {
    await client.create(ringRef(namespace), {
      apiVersion: 'v1',
      kind: 'Secret',
      metadata: { name: KEY_RING_NAME },
      data,
    });
  } catch (error) {
    if (!hasStatus(error, 409)) throw error;
    return openKeyRing(client, namespace, sealedStateExists);
  }
  return new KeyRing(data);
}

/** Adds a key and makes it current; the controller then seals all state with it. Old keys stay, for old backups. */
export async function rotateKeyRing(client: KubeClient, namespace: string): Promise<KeyRing> {
  const secret = await client.get<DataObject>(ringRef(namespace));
  if (!secret)
    throw new KeyRingUnusable(
      `there is no Secret ${namespace}/${KEY_RING_NAME}; the controller makes it when it first needs one`,
    );
  const data = { ...secret.data, ...newKey() };
  const ring = new KeyRing(data);
  await client.replace(ringRef(namespace), { ...secret, data });
  return ring;
}
