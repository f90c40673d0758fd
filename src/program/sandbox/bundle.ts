import * as z from 'zod/mini';
import { InputError } from '../../values/problem.ts';
import { isMap, type Json } from '../../values/value.ts';
import { FORMAT, type Delivery } from './protocol.ts';

/** The name that the code has in call stacks. */
export const SCRIPT_NAME = 'program';

const HEADER = /^\/\/plumbline:(\d+) (.*)\n/;
const FRAME = new RegExp(`${SCRIPT_NAME}:(\\d+)(?::(\\d+))?`, 'g');

const headerSchema = z.object({
  inputs: z.custom<Record<string, Delivery>>(isMap),
  files: z.array(z.string()),
  spans: z.array(z.number()),
});

export type Header = z.infer<typeof headerSchema>;

/**
 * `spec.program` is a line of header, then the code. The header's `spans` are its source map, in threes: how far a span
 * starts from the last one, its index in `files` (-1 for a library), and its line there.
 */
export function formatBundle(header: Header, code: string): string {
  return `//plumbline:${FORMAT} ${JSON.stringify(header)}\n${code}`;
}

function parseHeader(text: string): Header | undefined {
  try {
    return headerSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export class Bundle {
  readonly code: string;
  readonly inputs: Header['inputs'];
  readonly #lineStarts = [0];
  readonly #spans: { start: number; source: string | undefined }[] = [];

  constructor(program: Json) {
    const text = typeof program === 'string' ? program : '';
    const [line = '', format, json = ''] = HEADER.exec(text) ?? [];
    if (Number(format) > FORMAT) {
      throw new InputError('a newer plumb built this program; upgrade the controller, or build it with this version');
    }
    const header = parseHeader(json);
    if (!header) throw new InputError('expected what `plumb component build` writes; build the Component again');
    this.code = text.slice(line.length);
    this.inputs = header.inputs;
    for (const { index } of this.code.matchAll(/\n/g)) this.#lineStarts.push(index + 1);
    for (let at = 0, start = 0; at < header.spans.length; at += 3) {
      const [distance = 0, index = -1, row = 0] = header.spans.slice(at, at + 3);
      const file = header.files[index];
      this.#spans.push({ start: (start += distance), source: file && `${file}:${row}` });
    }
  }

  /** The innermost line of the author's own files in a call stack, such as `page.ts:12`. */
  locate(stack: string): string | undefined {
    for (const [, line, column = 1] of stack.matchAll(FRAME)) {
      const source = this.#sourceAt((this.#lineStarts[Number(line) - 1] ?? 0) + Number(column) - 1);
      if (source) return source;
    }
    return undefined;
  }

  #sourceAt(offset: number): string | undefined {
    let [low, high] = [0, this.#spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#spans[middle]?.start ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return this.#spans[low - 1]?.source;
  }
}

export function located(source: string | undefined, message: string): string {
  return source ? `${source}: ${message}` : message;
}
