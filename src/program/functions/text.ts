import { posix } from 'node:path';
import { canonicalJson } from '../../values/canonical.ts';
import { InputError } from '../../values/problem.ts';
import type { Json } from '../../values/value.ts';
import { checkBytes } from '../evaluate/plain.ts';
import { pure, type PureFunction } from './pure.ts';
import { integer, json, listOf, optional, printable, text } from './readers.ts';

export function joinText(parts: readonly string[], separator: string): string {
  checkBytes(parts.reduce((sum, part) => sum + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

/** Gives at most `limit` parts, the last of which holds the rest. */
function atMost(parts: string[], separator: string, limit = -1): string[] {
  if (limit < 0 || limit >= parts.length) return parts;
  return limit === 0 ? [] : [...parts.slice(0, limit - 1), parts.slice(limit - 1).join(separator)];
}

export function splitText(whole: string, separator: string, limit?: number): string[] {
  return atMost(separator === '' ? Array.from(whole) : whole.split(separator), separator, limit);
}

/** Empty text is found before each character, and at the end. */
export function replaceText(whole: string, search: string, replacement: string, limit = -1): string {
  const parts = search === '' ? ['', ...splitText(whole, ''), ''] : whole.split(search);
  return joinText(atMost(parts, search, limit < 0 ? -1 : limit + 1), replacement);
}

function trimWhile(input: string, cut: (character: string) => boolean, start = true): string {
  const characters = Array.from(input);
  const first = start ? characters.findIndex((each) => !cut(each)) : 0;
  return characters.slice(first, characters.findLastIndex((each) => !cut(each)) + 1).join('');
}

function formatVerb(verb: string, value: Json, precision: number | undefined): string {
  if (verb === 'q') return canonicalJson(value);
  if ('svt'.includes(verb)) return (typeof value === 'string' ? value : canonicalJson(value)).slice(0, precision);
  if (typeof value !== 'number') throw new InputError('the format wants a number where it was given something else');
  if (verb === 'f') return value.toFixed(precision ?? 6);
  const radix = { d: 10, x: 16, X: 16, o: 8, b: 2 }[verb];
  if (radix === undefined) throw new InputError('the format may use %s, %v, %q, %t, %d, %f, %x, %X, %o, %b and %%');
  if (!Number.isInteger(value)) throw new InputError('the format wants a whole number');
  return verb === 'X' ? value.toString(radix).toUpperCase() : value.toString(radix);
}

/** The common verbs of Go's `Sprintf`. */
function format(pattern: string, values: Json[]): string {
  let next = 0;
  let bytes = pattern.length;
  const verbs = /%([-0]?)(\d{0,3})(?:\.(\d{1,2}))?(.?)/gs;
  const result = pattern.replace(verbs, (_, flag: string, width: string, digits: string | undefined, verb: string) => {
    if (verb === '%') return '%';
    const value = values[next++];
    if (value === undefined || verb === '') throw new InputError('the format has more verbs than arguments');
    const written = formatVerb(verb, value, digits === undefined ? undefined : Number(digits));
    checkBytes((bytes += written.length + Number(width)));
    if (flag === '-') return written.padEnd(Number(width));
    const sign = flag === '0' && written.startsWith('-') ? '-' : '';
    return sign + written.slice(sign.length).padStart(Number(width) - sign.length, flag || ' ');
  });
  if (next < values.length) throw new InputError('the format has fewer verbs than arguments');
  return result;
}

/** Formats once for each position of the lists among the values. */
function formatEach(pattern: string, values: Json[]): string[] {
  const lengths = new Set(values.flatMap((value) => (Array.isArray(value) ? [value.length] : [])));
  if (lengths.size > 1) throw new InputError('the lists must have the same length');
  const [length = 1] = lengths;
  checkBytes(length * pattern.length);
  let bytes = 0;
  return Array.from({ length }, (_, index) => {
    const row = values.map((value) => (Array.isArray(value) ? (value[index] ?? null) : value));
    const written = format(pattern, row);
    checkBytes((bytes += written.length));
    return written;
  });
}

function unary(change: (input: string) => string): PureFunction {
  return pure({ input: text }, ({ input }) => change(input));
}

/** Names and parameters are those of Pulumi's `std` package. */
export const TEXT_FUNCTIONS = {
  join: pure({ input: listOf(printable), separator: optional(text) }, (a) => joinText(a.input, a.separator ?? '')),
  split: pure({ text, separator: text }, (a) => splitText(a.text, a.separator)),
  replace: pure({ text, search: text, replace: text }, (a) => {
    if (a.search.length > 1 && a.search.startsWith('/') && a.search.endsWith('/')) {
      throw new InputError("a pattern between slashes is not supported; to search for that text use CEL's replace()");
    }
    return replaceText(a.text, a.search, a.replace);
  }),
  format: pure({ input: text, args: listOf(json) }, (a) => format(a.input, a.args)),
  formatlist: pure({ input: text, args: listOf(json) }, (a) => formatEach(a.input, a.args)),
  basename: unary((input) => posix.basename(input) || posix.normalize(input)),
  dirname: unary((input) => posix.join(input.slice(0, input.lastIndexOf('/') + 1), '.')),
  lower: unary((input) => input.toLowerCase()),
  upper: unary((input) => input.toUpperCase()),
  title: unary((input) => input.replace(/(?<![\p{L}\p{N}_])\p{L}/gu, (letter) => letter.toUpperCase())),
  strrev: unary((input) => Array.from(input).reverse().join('')),
  chomp: unary((input) => trimWhile(input, (character) => '\r\n'.includes(character), false)),
  trimspace: unary((input) => input.trim()),
  trim: pure({ input: text, cutset: text }, (a) => {
    const cutset = new Set(a.cutset);
    return trimWhile(a.input, (character) => cutset.has(character));
  }),
  trimprefix: pure({ input: text, prefix: text }, ({ input, prefix }) =>
    input.startsWith(prefix) ? input.slice(prefix.length) : input,
  ),
  trimsuffix: pure({ input: text, suffix: text }, ({ input, suffix }) =>
    input.endsWith(suffix) ? input.slice(0, input.length - suffix.length) : input,
  ),
  startswith: pure({ input: text, prefix: text }, (a) => a.input.startsWith(a.prefix)),
  endswith: pure({ input: text, suffix: text }, (a) => a.input.endsWith(a.suffix)),
  substr: pure({ input: text, offset: integer, length: integer }, ({ input, offset, length }) =>
    Array.from(input)
      .slice(offset)
      .slice(0, length < 0 ? undefined : length)
      .join(''),
  ),
  indent: pure({ input: text, spaces: integer }, ({ input, spaces }) => {
    checkBytes(spaces);
    return joinText(input.split('\n'), '\n'.padEnd(spaces + 1));
  }),
  tostring: pure({ input: optional(printable) }, (a) => a.input ?? null),
};
