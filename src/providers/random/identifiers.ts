import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { reveal } from '../../values/value.ts';
import type { Observed } from '../contract.ts';
import { ProviderError } from '../errors.ts';
import { p } from '../schema.ts';
import { defineRandom } from './define.ts';

const MOST_BYTES = 1024;
const SAFE = { required: true, min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER } as const;
const BELOW_MIN = 'must not be less than min';

function toBigInt(bytes: Buffer): bigint {
  return BigInt(`0x${bytes.toString('hex')}`);
}

function encodings(bytes: Buffer, prefix: string | undefined): Observed {
  const id = bytes.toString('base64url');
  const start = prefix ?? '';
  return {
    id,
    properties: {
      ...(prefix === undefined ? {} : { prefix }),
      byteLength: bytes.length,
      b64Url: start + id,
      b64Std: start + bytes.toString('base64'),
      hex: start + bytes.toString('hex'),
      dec: start + toBigInt(bytes).toString(),
    },
  };
}

export const randomId = defineRandom({
  name: 'RandomId',
  description: 'Random bytes for a unique name, in several encodings.',
  inputs: {
    byteLength: p.integer({ required: true, min: 1, max: MOST_BYTES, description: 'The number of bytes.' }),
    prefix: p.string({ description: 'Put before each output, as it is.' }),
  },
  outputs: {
    b64Url: p.string({ description: 'In URL-safe base64, without padding.' }),
    b64Std: p.string({ description: 'In base64.' }),
    hex: p.string({ description: 'In hexadecimal, two digits a byte.' }),
    dec: p.string({ description: 'As a decimal number.' }),
  },
  draw: ({ byteLength, prefix }) => encodings(randomBytes(byteLength), prefix),
  parse(id) {
    const comma = id.lastIndexOf(',');
    const encoded = id.slice(comma + 1);
    const bytes = Buffer.from(encoded, 'base64url');
    if (bytes.length === 0 || bytes.length > MOST_BYTES || bytes.toString('base64url') !== encoded) {
      return 'give its b64Url, or the prefix, a comma and the b64Url without it';
    }
    return encodings(bytes, comma < 0 ? undefined : id.slice(0, comma));
  },
});

const uuid = (id: string): Observed => ({ id, properties: { result: id } });

export const randomUuid = defineRandom({
  name: 'RandomUuid',
  description: 'A version 4 UUID.',
  inputs: {},
  outputs: { result: p.string({ description: 'The UUID. Also the id.' }) },
  draw: () => uuid(randomUUID()),
  parse: (id) => (/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(id) ? uuid(id.toLowerCase()) : 'give a UUID'),
});

export const randomInteger = defineRandom({
  name: 'RandomInteger',
  description: 'A whole number from a range.',
  inputs: {
    min: p.integer({ ...SAFE, description: 'The least result.' }),
    max: p.integer({ ...SAFE, description: 'The greatest result.' }),
    seed: p.string({ description: 'The same seed and range always give the same result.' }),
  },
  outputs: { result: p.integer({ description: 'The number. Also the id.' }) },
  check(inputs) {
    const { min, max } = reveal(inputs);
    return typeof min === 'number' && typeof max === 'number' && max < min ? [{ at: ['max'], message: BELOW_MIN }] : [];
  },
  draw({ min, max, seed }) {
    if (max < min) throw new ProviderError('terminal', `max ${BELOW_MIN}`);
    // 256 bits against a range of at most 54 leave no bias that could be measured.
    const bits = seed ? createHash('sha256').update(seed).digest() : randomBytes(32);
    const result = Number(BigInt(min) + (toBigInt(bits) % (BigInt(max) - BigInt(min) + 1n)));
    return { id: String(result), properties: { result } };
  },
  parse(id) {
    const match = /^(-?\d{1,16}),(-?\d{1,16}),(-?\d{1,16})(?:,(.*))?$/s.exec(id);
    const [result = NaN, min = NaN, max = NaN] = match?.slice(1, 4).map(Number) ?? [];
    if (!(min <= result && result <= max)) return 'give result,min,max or result,min,max,seed, the result in the range';
    const seed = match?.[4];
    return { id: String(result), properties: { result, min, max, ...(seed === undefined ? {} : { seed }) } };
  },
});
