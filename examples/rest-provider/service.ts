import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

export interface Monitor {
  id: string;
  url: string;
  intervalSeconds: number;
  /** The caller's own identifier, which a list can filter by. */
  reference: string;
  pingKey: string;
}

/** A stand-in for an uptime service with a REST API. It keeps its monitors in memory. */
export async function startService(port = 0): Promise<{ url: string; close(): void }> {
  const monitors = new Map<string, Monitor>();

  async function answer(request: IncomingMessage): Promise<object | undefined> {
    const { pathname, searchParams } = new URL(request.url ?? '', 'http://127.0.0.1');
    const id = pathname.slice('/monitors/'.length);
    if (request.method === 'POST') {
      const monitor = { ...((await json(request)) as Monitor), id: randomUUID(), pingKey: randomUUID() };
      monitors.set(monitor.id, monitor);
      return monitor;
    }
    if (id === '') {
      const reference = searchParams.get('reference');
      return [...monitors.values()].filter((monitor) => reference === null || monitor.reference === reference);
    }
    const monitor = monitors.get(id);
    if (monitor && request.method === 'PATCH') Object.assign(monitor, await json(request));
    if (request.method === 'DELETE') monitors.delete(id);
    return monitor;
  }

  const server = createServer((request, response) => {
    answer(request).then(
      (body) => response.writeHead(body ? 200 : 404).end(JSON.stringify(body ?? {})),
      () => response.writeHead(400).end('{}'),
    );
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${String((server.address() as AddressInfo).port)}`,
    close: () => void server.close(),
  };
}
