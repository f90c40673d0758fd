import { errorFromStatus, KubeError } from './errors.ts';
import type { WatchEvent } from './types.ts';

const NEWLINE = 0x0a;

/** Splits a watch into its events. Each byte is scanned once, however many chunks an object spans. */
export async function* watchEvents<T>(body: AsyncIterable<Buffer>): AsyncGenerator<WatchEvent<T>> {
  let parts: Buffer[] = [];
  for await (const chunk of body) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      const line = Buffer.concat([...parts, chunk.subarray(start, end)]);
      parts = [];
      start = end + 1;
      if (line.length > 0) yield parseEvent<T>(line);
    }
    if (start < chunk.length) parts.push(chunk.subarray(start));
  }
}

function parseEvent<T>(line: Buffer): WatchEvent<T> {
  let event: WatchEvent<T> | { type: 'ERROR'; object: unknown };
  try {
    event = JSON.parse(line.toString()) as typeof event;
  } catch {
    // The parser's message would quote the object, which may be a Secret.
    throw new KubeError(0, 'BadAnswer', 'a watch event is not JSON');
  }
  if (event.type === 'ERROR') throw errorFromStatus(event.object, 500);
  return event;
}
