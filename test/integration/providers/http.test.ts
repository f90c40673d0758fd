import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import type { Owner } from '../../../src/providers/contract.ts';
import { Interrupted } from '../../../src/providers/errors.ts';
import { connectHttp } from '../../../src/providers/http/connect.ts';
import {
  defineResource,
  property,
  ProviderError,
  serveProvider,
  type ResourceDefinition,
  type ServeProviderOptions,
} from '../../../src/sdk/serve-provider.ts';
import type { JsonMap } from '../../../src/values/value.ts';
import { driveResource } from '../../support/provider-driver.ts';
import { eventually } from '../../support/wait.ts';

// A port may come round again while its schema is still cached, so each test has a token of its own.
const tokenOfTest = () => `t0ken-${Buffer.from(expect.getState().currentTestName ?? '').toString('hex')}`;
const connect = (url: string, token = tokenOfTest()) => connectHttp({ package: 'acme', url, token }, () => undefined);

async function notes(changes: Partial<ResourceDefinition> = {}, options: Partial<ServeProviderOptions> = {}) {
  const store = new Map<string, { id: string; properties: object; owner: Owner }>();
  let serial = 0;
  const save = (id: string, properties: object, owner: Owner) => {
    store.set(id, { id, properties, owner });
    return { id, properties: { ...properties, undeclared: Date.now() }, owner };
  };
  const note = defineResource({
    inputs: { name: property.string({ replaces: true }), body: property.any() },
    naming: { property: 'name', maxLength: 40 },
    create: (inputs, { owner }) => save(`n${++serial}`, inputs, owner),
    read: (id) => store.get(id),
    update: (id, inputs, { owner }) => save(id, inputs, owner),
    delete: (id) => store.delete(id),
    discover: ({ owner }) => [...store.values()].filter((found) => found.owner.path === owner.path),
    setOwner: (id, { owner }) => save(id, store.get(id)?.properties ?? {}, owner),
  });
  const server = await serveProvider({
    resources: { 'index:Note': { ...note, ...changes } },
    token: tokenOfTest(),
    ...options,
  });
  onTestFinished(() => server.close());
  const connection = await connect(server.url);
  const drive = (inputs: JsonMap = {}, context = {}) => driveResource(connection, 'acme:index:Note', inputs, context);
  return { store, url: server.url, connection, drive };
}

/** A provider that was not written with the SDK. */
async function rawProvider(
  answer: RequestListener,
  schema: object = { protocol: 1, resources: { 'a:B': { inputs: {} } } },
) {
  const server = createServer((request, response) => {
    if (request.url === '/schema') response.end(JSON.stringify(schema));
    else answer(request.resume(), response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test('a resource is named, created once, found, marked, updated and deleted', async () => {
  const { store, drive } = await notes();
  const body = JSON.parse('{"__proto__": {"a": 1}}') as JsonMap;
  const note = await drive({ body });
  const [created, repeated] = await Promise.all([note.create(), note.create()]);
  expect(JSON.stringify(created.properties)).toBe(`{"body":{"__proto__":{"a":1}},"name":"${note.context.name}"}`);
  expect([repeated, await note.find(), store.size]).toEqual([created, [created], 1]);

  const owner = { ...note.context.owner, released: true };
  await note.type.setOwner?.({ ...note.context, owner }, note.known());
  expect(await note.type.discover?.(note.context, {}, undefined)).toEqual([{ ...created, owner }]);
  await note.update({ body: 2 });
  expect(store.get(created.id)?.properties).toEqual({ body: 2 });
  await note.delete();
  expect([await note.read(), await note.find()]).toEqual([undefined, []]);
});

test('a slow create shows progress and runs once', async () => {
  const gate = new EventTarget();
  let runs = 0;
  const create = async () => {
    runs++;
    await once(gate, 'open');
    return { id: 'slow', properties: {} };
  };
  const note = await (await notes({ create }, { pendingAfterSeconds: 0.01 })).drive();
  const creating = note.create();
  await eventually(() => note.progress.length >= 2);
  gate.dispatchEvent(new Event('open'));
  expect([(await creating).id, runs]).toEqual(['slow', 1]);
});

test("a handler's error keeps its kind; any other leaves a write unknown; neither echoes the token", async () => {
  const fail = () => Promise.reject(new Error(`broke with ${tokenOfTest()}`));
  const create = () => Promise.reject(new ProviderError('terminal', 'over quota'));
  const note = await (await notes({ create, read: fail, delete: fail })).drive();
  const known = { ...note.known(), id: 'n1' };
  await expect(note.create()).rejects.toMatchObject({ kind: 'terminal', message: 'over quota' });
  await expect(note.import('n1')).rejects.toMatchObject({ kind: 'transient', message: 'broke with [secret]' });
  await expect(note.type.delete(note.context, known)).rejects.toMatchObject({ kind: 'unknown' });
});

test('nothing is sent without leave, or past the size limit', async () => {
  const { drive, store } = await notes();
  const beforeWrite = () => {
    throw new Interrupted('not the leader');
  };
  await expect((await drive({}, { beforeWrite })).create()).rejects.toBeInstanceOf(Interrupted);
  await expect((await drive({ body: 'x'.repeat(2 ** 20) })).create()).rejects.toThrow('larger than 1 MiB');
  expect(store.size).toBe(0);
});

test('the server wants its token and well-formed requests', async () => {
  const { url, connection } = await notes();
  await expect(connect(url, 'wrong')).rejects.toThrow("check the Provider's token");
  expect((await connect(`${url}/`, `${tokenOfTest()}\n`)).location).toBe(connection.location);
  const headers = { authorization: `Bearer ${tokenOfTest()}`, 'content-type': 'application/json' };
  const post = async (path: string, body: string) =>
    (await fetch(url + path, { method: 'POST', headers, body })).status;
  expect(await post('/create', '{')).toBe(400);
  expect(await post('/create', '{}')).toBe(400);
  expect(await post('/create', '['.repeat(1e5) + ']'.repeat(1e5))).toBe(400);
  expect(await post('/create', ' '.repeat(2 ** 21))).toBe(413);
  expect(await post('/constructor', '{}')).toBe(404);
  await expect(serveProvider({ resources: {}, token: '' })).rejects.toThrow('token is empty');
  await expect(notes({ inputs: { name: property.string({ validate: () => undefined }) } })).rejects.toThrow(
    '"validate"',
  );
});

test.each<[string, RequestListener, string, string]>([
  ['a bare 404', (_, response) => response.writeHead(404).end(), 'terminal', 'terminal'],
  ['a redirect', (_, response) => response.writeHead(307, { location: '/schema' }).end(), 'terminal', 'terminal'],
  ['a 429', (_, response) => response.writeHead(429).end(), 'throttled', 'throttled'],
  ["a gateway's 502", (_, response) => response.writeHead(502).end('<html>'), 'transient', 'unknown'],
  ['an empty object', (_, response) => response.end('{}'), 'terminal', 'unknown'],
  ['a huge answer', (_, response) => response.end(`{"resource":null}${' '.repeat(2 ** 21)}`), 'terminal', 'unknown'],
  ['a lost answer', (request) => request.socket.destroy(), 'transient', 'unknown'],
])('%s never means that a resource is gone', async (_, answer, ofRead, ofCreate) => {
  const thing = await driveResource(await connect((await rawProvider(answer)).url), 'acme:a:B', {});
  await expect(thing.import('x')).rejects.toMatchObject({ kind: ofRead });
  await expect(thing.create()).rejects.toMatchObject({ kind: ofCreate });
});

test('a bad schema or URL is refused, with the place', async () => {
  const schema = { protocol: 1, resources: { 'a:B': { inputs: { size: { type: 'integer', replace: true } } } } };
  const { url } = await rawProvider(() => undefined, schema);
  await expect(connect(url)).rejects.toThrow(/resources\.a:B\.inputs\.size: .*"replace"/);
  await expect(connect(url.replace('//', '//user:s3cret@'))).rejects.toThrow(/^the provider's URL must(?!.*s3cret)/);
});

test('thousands of calls at once share a few sockets, each with its idempotency key', async () => {
  const { server, url } = await rawProvider(({ headers }, response) =>
    response.end(JSON.stringify({ resource: { id: headers['idempotency-key'], properties: {} } })),
  );
  let sockets = 0;
  server.on('connection', () => sockets++);
  const connection = await connect(url);
  const things = await Promise.all(Array.from({ length: 3000 }, () => driveResource(connection, 'acme:a:B', {})));
  const ids = await Promise.all(things.map(async (thing) => (await thing.create()).id));
  expect(ids).toEqual(things.map(({ context }) => context.owner.instance));
  expect(sockets).toBeLessThanOrEqual(32);
});
