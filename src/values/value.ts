import { inspect } from 'node:util';

export type Json = null | boolean | number | string | Json[] | JsonMap;
export interface JsonMap {
  [key: string]: Json;
}

/** What a program computes: JSON in which any part may be unknown or secret. */
export type Value = null | boolean | number | string | Unknown | Secret | Value[] | ValueMap;
export interface ValueMap {
  [key: string]: Value;
}

export const SECRET_TEXT = '[secret]';
export const UNKNOWN_TEXT = '(known after apply)';

/** A value that only an apply will tell. It is not absent: `null` is. */
export class Unknown {
  static readonly instance = new Unknown();
  readonly #text = UNKNOWN_TEXT;

  private constructor() {
    Object.freeze(this);
  }

  toJSON(): string {
    return this.#text;
  }
}

export const UNKNOWN = Unknown.instance;

/** Keeps its content in a private field, so that no logger or serialiser prints it by accident. */
export class Secret {
  readonly #content: Value;

  constructor(content: Value) {
    this.#content = reveal(content);
  }

  /** Holds no further Secret, but may hold unknowns. */
  reveal(): Value {
    return this.#content;
  }

  toJSON(): string {
    return SECRET_TEXT;
  }

  toString(): string {
    return SECRET_TEXT;
  }

  [inspect.custom](): string {
    return SECRET_TEXT;
  }
}

export function isMap(value: Json | undefined): value is JsonMap;
export function isMap(value: Value | undefined): value is ValueMap;
export function isMap(value: unknown): value is Record<string, unknown>;
export function isMap(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return !Array.isArray(value) && !(value instanceof Secret) && !(value instanceof Unknown);
}

/** Reads a key that a user chose: `constructor` and `__proto__` are ordinary keys. */
export function own<T>(map: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return map !== undefined && Object.hasOwn(map, key) ? map[key] : undefined;
}

/** Writes a key that a user chose. */
export function put<T>(map: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') map[key] = value;
  else Object.defineProperty(map, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Maps each value; a result of `undefined` drops the key. */
export function mapValues<A, B>(
  map: Readonly<Record<string, A>>,
  change: (value: A, key: string) => B | undefined,
): Record<string, B> {
  const result: Record<string, B> = {};
  for (const [key, value] of Object.entries(map)) {
    const changed = change(value, key);
    if (changed !== undefined) put(result, key, changed);
  }
  return result;
}

function contains(value: Value | undefined, test: (part: Value) => boolean): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (test(value)) return true;
  if (value instanceof Secret) return contains(value.reveal(), test);
  return Object.values(value).some((part: Value) => contains(part, test));
}

export function hasUnknown(value: Value | undefined): boolean {
  return contains(value, (part) => part instanceof Unknown);
}

export function hasSecret(value: Value | undefined): boolean {
  return contains(value, (part) => part instanceof Secret);
}

/** Rebuilds a value, putting what `swap` returns in the place of each Secret and Unknown. */
export function swapMarks(value: Value, swap: (mark: Secret | Unknown) => Value): Value {
  if (value instanceof Secret || value instanceof Unknown) return swap(value);
  if (Array.isArray(value)) return value.map((item) => swapMarks(item, swap));
  return isMap(value) ? mapValues(value, (item) => swapMarks(item, swap)) : value;
}

/** Takes off every secret mark. Unknowns stay. */
export function reveal(value: ValueMap): ValueMap;
export function reveal(value: Value): Value;
export function reveal(value: Value): Value {
  return hasSecret(value) ? swapMarks(value, (mark) => (mark instanceof Secret ? mark.reveal() : mark)) : value;
}

/** The plain JSON that a provider is given. The caller has ruled out unknowns. */
export function toJson(value: ValueMap): JsonMap;
export function toJson(value: Value): Json;
export function toJson(value: Value): Json {
  if (hasUnknown(value)) throw new Error('a value that is not known yet was used');
  return reveal(value) as Json;
}

/** The form that is safe to show. */
export function redact(value: ValueMap): JsonMap;
export function redact(value: Value): Json;
export function redact(value: Value): Json {
  return swapMarks(value, (mark) => mark.toJSON()) as Json;
}

/** Drops the keys whose value is `null`, at any depth: `null` means absent. Items of lists stay. */
export function withoutNulls(value: ValueMap): ValueMap;
export function withoutNulls(value: Value): Value;
export function withoutNulls(value: Value): Value {
  if (value instanceof Secret) return new Secret(withoutNulls(value.reveal()));
  if (Array.isArray(value)) return value.map((item) => withoutNulls(item));
  if (!isMap(value)) return value;
  return mapValues(value, (item) =>
    (item instanceof Secret ? item.reveal() : item) === null ? undefined : withoutNulls(item),
  );
}

/** Equality of content: key order and secret marks do not count, and `null` equals absent. */
export function equal(left: Value | undefined, right: Value | undefined): boolean {
  const a = (left instanceof Secret ? left.reveal() : left) ?? null;
  const b = (right instanceof Secret ? right.reveal() : right) ?? null;
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => equal(item, b[i]));
  if (!isMap(a) || !isMap(b)) return false;
  return (
    Object.keys(a).every((key) => equal(a[key], own(b, key))) &&
    Object.keys(b).every((key) => Object.hasOwn(a, key) || equal(b[key], null))
  );
}
