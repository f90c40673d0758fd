import * as z from 'zod/mini';
import { LIMITS } from '../limits.ts';
import type { Encoded, Reply } from './protocol.ts';

/** One level of a value takes up to three of its encoding. */
const DEEPEST = 4 * LIMITS.valueDepth;

const id = z.int();
const text = z.string();

const encoded: z.ZodMiniType<Encoded> = z.lazy(() =>
  z.union([
    z.strictObject({ node: id, keys: z.array(text) }),
    z.strictObject({ map: z.array(z.tuple([text, encoded])) }),
    z.strictObject({ list: z.array(encoded) }),
    z.strictObject({ secret: encoded }),
    z.strictObject({ value: z.custom((value) => value !== undefined) }),
  ]),
);

const anyNode = { id, stack: text };
const scoped = { ...anyNode, scope: id, options: encoded };
const child = { ...scoped, name: text, type: text };

const node = z.discriminatedUnion('kind', [
  z.object({ ...child, kind: z.literal('resource'), properties: encoded, get: z.boolean() }),
  z.object({ ...child, kind: z.literal('component') }),
  z.object({ ...scoped, kind: z.literal('lookup'), token: text, arguments: encoded }),
  z.object({ ...anyNode, kind: z.literal('apply'), of: encoded }),
]);

const outcome = z.union([
  z.object({ value: encoded }),
  z.object({ error: z.object({ message: text, stack: text, safe: z.boolean() }) }),
]);

const reply = z.object({ nodes: z.array(node), outcomes: z.array(z.tuple([id, outcome])) });

function isShallow(value: unknown, room: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return room > 0 && Object.values(value).every((part) => isShallow(part, room - 1));
}

/** The code can replace its copy of the SDK, so nothing in a reply is trusted. Undefined if it is malformed. */
export function parseReply(json: string): Reply | undefined {
  try {
    const parsed: unknown = JSON.parse(json);
    return isShallow(parsed, DEEPEST) ? reply.parse(parsed) : undefined;
  } catch {
    return undefined;
  }
}
