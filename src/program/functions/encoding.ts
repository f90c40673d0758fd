import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { canonicalJson } from '../../values/canonical.ts';
import { InputError } from '../../values/problem.ts';
import { mapValues, type Json } from '../../values/value.ts';
import { pure } from './pure.ts';
import { json, text } from './readers.ts';

export function utf8(bytes: Uint8Array): string {
  if (!isUtf8(bytes)) throw new InputError('the content is not UTF-8 text');
  return Buffer.from(bytes).toString();
}

export function parseJson(source: string): Json {
  try {
    return JSON.parse(source) as Json;
  } catch {
    // The parser's own message quotes the text, which may be secret.
    throw new InputError('the text is not valid JSON');
  }
}

function hash(algorithm: string, encoding: 'hex' | 'base64'): (content: string | Uint8Array) => string {
  return (content) => createHash(algorithm).update(content).digest(encoding);
}

export const HASHES = {
  md5: hash('md5', 'hex'),
  sha1: hash('sha1', 'hex'),
  sha256: hash('sha256', 'hex'),
  sha512: hash('sha512', 'hex'),
  base64sha256: hash('sha256', 'base64'),
  base64sha512: hash('sha512', 'base64'),
};

export const HASH_FUNCTIONS = mapValues(HASHES, (digest) => pure({ input: text }, (a) => digest(a.input)));

/** Names and parameters are those of Pulumi's `std` package. */
export const ENCODING_FUNCTIONS = {
  jsonencode: pure({ input: json }, (a) => canonicalJson(a.input)),
  jsondecode: pure({ input: text }, (a) => parseJson(a.input)),
  base64encode: pure({ input: text }, (a) => Buffer.from(a.input).toString('base64')),
  base64decode: pure({ input: text }, (a) => {
    const encoded = a.input.replace(/[\r\n]/g, '');
    if (encoded.length % 4 === 1 || !/^[A-Za-z0-9+/]*={0,2}$/.test(encoded)) {
      throw new InputError('the text is not valid base64');
    }
    return utf8(Buffer.from(encoded, 'base64'));
  }),
  urlencode: pure({ input: text }, (a) =>
    // Go, and so Pulumi, differs from the URL standard in these two characters.
    new URLSearchParams({ '': a.input }).toString().slice(1).replaceAll('*', '%2A').replaceAll('%7E', '~'),
  ),
  tonumber: pure({ input: json }, ({ input }) => {
    const parsed = typeof input === 'string' && input.trim() !== '' ? Number(input) : input;
    if (parsed !== null && !Number.isFinite(parsed)) throw new InputError('the value is not a number');
    return parsed;
  }),
  tobool: pure({ input: json }, ({ input }) => {
    if (input === 'true' || input === 'false') return input === 'true';
    if (input !== null && typeof input !== 'boolean') throw new InputError('the value is neither true nor false');
    return input;
  }),
};
