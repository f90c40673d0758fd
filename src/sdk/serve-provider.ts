import { createHash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { kindOf, ProviderError, type ProviderErrorKind } from '../providers/errors.ts';
import { BadBody, readJson, TOO_LARGE } from '../providers/http/body.ts';
import {
  describeIssues,
  isWrite,
  operations,
  PROTOCOL_VERSION,
  schemaAnswer,
  type Operation,
} from '../providers/http/protocol.ts';
import { digest } from '../values/canonical.ts';
import { messageOf } from '../values/problem.ts';
import { mapValues, own } from '../values/value.ts';
import type { ResourceDefinition } from './provider/definition.ts';
import { describeType, handlersFor, type Handlers } from './provider/served-type.ts';
import { SlowCalls } from './provider/slow-calls.ts';

export { ProviderError } from '../providers/errors.ts';
export { p as property } from '../providers/schema.ts';
export { defineResource } from './provider/definition.ts';
export type { ProvidedResource, ProviderCall, ResourceDefinition } from './provider/definition.ts';

export interface ServeProviderOptions {
  /** By `module:Type`. A manifest puts the package's name in front. */
  resources: Record<string, ResourceDefinition>;
  /** The bearer token that callers must send. Needed unless the host is loopback. */
  token?: string;
  /** `127.0.0.1` if absent. */
  host?: string;
  /** A free one if absent. */
  port?: number;
  /** Names the place where the resources live, so that the provider's URL may change. */
  location?: string;
  /** How long a write may stay invisible to reads. */
  consistencySeconds?: number;
  /** How long a write may take before the caller is told to ask again. 20 if absent; the caller waits 60. */
  pendingAfterSeconds?: number;
}

export interface RunningProvider {
  url: string;
  /** Stops listening, and waits for the requests that are being answered. */
  close(): Promise<void>;
}

type Reply = [status: number, body: object];

const LOOPBACK = ['127.0.0.1', '::1', 'localhost'];
const STATUS: Record<ProviderErrorKind, number> = {
  throttled: 429,
  transient: 503,
  unknown: 500,
  notFound: 404,
  terminal: 422,
};

const refusal = (status: number, message: string): Reply => [status, { error: { message, kind: 'terminal' } }];
const sha256 = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Serves resource types over the http provider protocol. */
export async function serveProvider(options: ServeProviderOptions): Promise<RunningProvider> {
  const { host = '127.0.0.1', port = 0, token } = options;
  if (token?.trim() === '') throw new Error("the provider's token is empty");
  if (token === undefined && !LOOPBACK.includes(host))
    throw new Error(`a provider that listens on ${host} needs a token`);

  const answer = router(options);
  const server = createServer((request, response) => {
    void answer(request)
      .then(([status, body]): [number, string] => [status, JSON.stringify(body)])
      .catch((error: unknown): [number, string] => {
        const [status, body] = failure(error);
        return [status, JSON.stringify(body)];
      })
      .then(([status, text]) => {
        // What is left of a refused body is discarded, so that the caller gets to read the refusal.
        request.resume();
        if (!server.listening) response.setHeader('Connection', 'close');
        response.writeHead(status, { 'Content-Type': 'application/json' }).end(text);
      });
  });
  // Longer than callers keep an idle socket, so that it is they who close it.
  server.keepAliveTimeout = 65_000;
  await once(server.listen(port, host), 'listening');
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}

function schemaOf({ resources, location, consistencySeconds }: ServeProviderOptions): object {
  const types = mapValues(resources, (definition, name) => describeType(name, definition));
  const parsed = schemaAnswer.safeParse({ protocol: PROTOCOL_VERSION, location, consistencySeconds, resources: types });
  if (!parsed.success) throw new Error(`the provider's schema is invalid: ${describeIssues(parsed.error)}`);
  return parsed.data;
}

function router(options: ServeProviderOptions): (request: IncomingMessage) => Promise<Reply> {
  const schema = schemaOf(options);
  const types = mapValues(options.resources, handlersFor);
  const slowCalls = new SlowCalls((options.pendingAfterSeconds ?? 20) * 1000);
  // Hashes have one length, so the comparison's time tells nothing of the token.
  const expected = options.token === undefined ? undefined : sha256(`Bearer ${options.token.trim()}`);

  return async (request) => {
    const { method, url = '', headers } = request;
    if (method === 'GET' && url === '/healthz') return [200, {}];
    if (expected && !timingSafeEqual(expected, sha256(headers.authorization ?? ''))) {
      return refusal(401, 'the bearer token is missing or wrong');
    }
    if (method === 'GET' && url === '/schema') return [200, schema];
    const name = url.slice(1);
    if (method !== 'POST' || !Object.hasOwn(operations, name)) return refusal(404, 'the protocol has no such call');
    // A web page can post any other type to a loopback port without asking first.
    if (!headers['content-type']?.startsWith('application/json')) return refusal(415, 'send application/json');
    return perform(name as Operation, await readJson(request.iterator({ destroyOnReturn: false })), types, slowCalls);
  };
}

async function perform(
  operation: Operation,
  body: unknown,
  types: Record<string, Handlers>,
  slowCalls: SlowCalls,
): Promise<Reply> {
  const parsed = operations[operation].request.safeParse(body);
  if (!parsed.success) return refusal(400, `the request breaks the protocol: ${describeIssues(parsed.error)}`);
  const handlers = own(types, parsed.data.type);
  if (!handlers) return refusal(400, `this provider has no type ${JSON.stringify(parsed.data.type)}`);

  const run = (): Promise<object> => handlers[operation](parsed.data as never);
  const result = await (isWrite(operation) ? slowCalls.join(digest([operation, body], 64), run) : run());
  return result ? [200, result] : [202, { pending: `the provider is still working on the ${operation}` }];
}

function failure(error: unknown): Reply {
  if (error instanceof BadBody) return refusal(error.message === TOO_LARGE ? 413 : 400, `the request ${error.message}`);
  // Without a kind, the caller takes a write's outcome as unknown and a read as worth repeating.
  const kind = error instanceof ProviderError ? error.kind : undefined;
  return [STATUS[kindOf(error)], { error: { message: messageOf(error), kind } }];
}
