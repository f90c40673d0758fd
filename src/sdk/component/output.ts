import type { Encoded } from '../../program/sandbox/protocol.ts';
import { encode, meanings, recordApply } from './encode.ts';
import { UsageError } from './recorder.ts';

export interface OutputInstance<T> {
  /**
   * Derives a value. The callback runs once the value is known, which in a plan may be never. The result has this
   * Output's dependencies, and is secret if it is.
   */
  apply<U>(callback: (value: T) => U): Output<Unwrap<U>>;
}

type Scalar = string | number | boolean | null | undefined;

type Lifted<T> = [NonNullable<T>] extends [Scalar]
  ? unknown
  : NonNullable<T> extends readonly (infer Item)[]
    ? { readonly [index: number]: Output<Item>; readonly length: Output<number> }
    : { readonly [K in Exclude<keyof NonNullable<T>, 'apply'>]-?: Output<NonNullable<T>[K]> };

/** A value that may be known only after an apply, and may be secret. Its properties and items are Outputs too. */
export type Output<T> = OutputInstance<T> & Lifted<T>;

/** A value, or an Output of one. */
export type Input<T> = T | Promise<T> | OutputInstance<T>;

/** A type with every Output in it replaced by its value. */
export type Unwrap<T> = T extends Scalar
  ? T
  : T extends OutputInstance<infer Value>
    ? Value
    : T extends Promise<infer Value>
      ? Unwrap<Value>
      : T extends object
        ? { [K in keyof T]: Unwrap<T[K]> }
        : T;

const outputs = new WeakSet<object>();

function refuseAsText(): never {
  throw new UsageError('an Output has no value yet to turn into text; use interpolate`...`, jsonStringify or apply');
}

/** `select` gives a property without waiting for, or taking on the secrecy of, the others. */
export function outputOf<T>(encoded: Encoded, select?: (key: string) => Encoded): Output<T> {
  const apply = (callback: (value: never) => unknown): unknown => outputOf(recordApply(encoded, callback));
  const proxy = new Proxy(
    {},
    {
      get(_, key) {
        if (key === 'apply') return apply;
        if (key === Symbol.toPrimitive || key === 'toString' || key === 'toJSON') return refuseAsText;
        if (typeof key === 'symbol' || key === 'then') return undefined;
        if (select) return outputOf(select(key));
        return apply((value?: Record<string, unknown>) =>
          value !== undefined && Object.hasOwn(value, key) ? value[key] : undefined,
        );
      },
    },
  );
  meanings.set(proxy, encoded);
  outputs.add(proxy);
  return proxy as Output<T>;
}

export function isOutput(value: unknown): value is Output<unknown> {
  return outputs.has(value as object);
}

/** An Output of a value, which may hold Outputs at any depth. */
export function output<T>(value: T): Output<Unwrap<T>> {
  return outputOf(encode(value));
}

/** One Output of an array or an object of Inputs. */
export function all<T extends readonly unknown[] | [] | Record<string, unknown>>(values: T): Output<Unwrap<T>> {
  return output(values);
}

/** Marks a value, and all that is derived from it, as secret. */
export function secret<T>(value: T): Output<Unwrap<T>> {
  return outputOf({ secret: encode(value) });
}

function derived<T>(value: unknown, callback: (value: never) => T): Output<T> {
  return outputOf(recordApply(encode(value), callback));
}

/** Joins Inputs as text. An absent one adds nothing. */
export function concat(...parts: Input<Scalar>[]): Output<string> {
  return derived(parts, (values: Scalar[]) => values.join(''));
}

/** A template literal whose placeholders may be Outputs. */
export function interpolate(texts: TemplateStringsArray, ...values: Input<Scalar>[]): Output<string> {
  return concat(...texts.flatMap((text, index) => [text, values[index]]));
}

/** JSON text, with sorted keys, of a value that may hold Outputs at any depth. */
export function jsonStringify(value: unknown): Output<string> {
  return derived(value, (known) => JSON.stringify(known ?? null));
}

export function jsonParse<T = unknown>(text: Input<string>): Output<T> {
  return derived(text, (known: string) => JSON.parse(known) as T);
}
