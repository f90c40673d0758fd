import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { eventually } from './eventually.ts';

const REQUEST_TIMEOUT_MS = 60_000;

/**
 * A free `127.0.0.1:port`. The port lies below the range that the kernel hands out, so no outgoing connection takes it
 * while its server starts or restarts.
 */
export function freeAddress(): Promise<string> {
  return eventually(async () => {
    const port = randomInt(10_000, 32_000);
    const server = createServer().listen(port, '127.0.0.1');
    await once(server, 'listening');
    await once(server.close(), 'close');
    return `127.0.0.1:${String(port)}`;
  });
}

/** The body of a response with status 200. Unlike `fetch`, this takes a CA and accepts every port. */
export function fetchText(url: string, options: RequestOptions = {}): Promise<string> {
  const request = url.startsWith('https:') ? httpsRequest : httpRequest;
  return new Promise((resolve, reject) => {
    request(url, { agent: false, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS), ...options }, (response) => {
      text(response).then((body) => {
        if (response.statusCode === 200) resolve(body);
        else reject(new Error(`${url} answered ${String(response.statusCode)}: ${body}`));
      }, reject);
    })
      .on('error', reject)
      .end();
  });
}
