import { hasSecret, UNKNOWN, type Value } from '../../values/value.ts';
import { checkSize, concealed } from '../evaluate/plain.ts';
import { NOT_KNOWN, within, type Reader, type Readers } from './readers.ts';

/** A function of its arguments alone. Built-ins, `std:` functions and CEL helpers are all made of these. */
export interface PureFunction {
  parameters: string[];
  /** The result is unknown or secret if anything that the function looked at is. Errors never show an argument. */
  call(values: readonly Value[]): Value;
}

export function pure<T extends object>(readers: Readers<T>, compute: (values: T) => Value): PureFunction {
  const named = Object.entries<Reader<unknown>>(readers);
  return {
    parameters: named.map(([name]) => name),
    call(values) {
      const taint = { secret: false };
      const read: Record<string, unknown> = {};
      let known = true;
      for (const [index, [name, reader]] of named.entries()) {
        const task = (): unknown => reader(values[index] ?? null, taint);
        try {
          read[name] = named.length > 1 ? within(name, task) : task();
        } catch (error) {
          if (error !== NOT_KNOWN) throw error;
          known = false;
        }
      }
      if (!known) return concealed(UNKNOWN, values.some(hasSecret));
      const result = compute(read as T);
      checkSize(result);
      return concealed(result, taint.secret);
    },
  };
}
