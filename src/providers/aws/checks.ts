import { isMap, type ValueMap } from '../../values/value.ts';
import type { InputProblem } from '../contract.ts';

function given(inputs: ValueMap, names: readonly string[]): string[] {
  return names.filter((name) => (inputs[name] ?? null) !== null);
}

export function atMostOne(inputs: ValueMap, names: readonly string[]): InputProblem[] {
  const [first, second] = given(inputs, names);
  return second === undefined
    ? []
    : [{ at: [second], message: `cannot be combined with ${first}; remove one of them` }];
}

export function exactlyOne(inputs: ValueMap, names: readonly string[]): InputProblem[] {
  if (given(inputs, names).length > 0) return atMostOne(inputs, names);
  return [{ at: [], message: `needs one of ${names.join(', ')}` }];
}

/** Applies a check to each object of a list, as far as they are known. */
export function forEachOf(inputs: ValueMap, name: string, check: (item: ValueMap) => InputProblem[]): InputProblem[] {
  const items = inputs[name];
  if (!Array.isArray(items)) return [];
  return items.flatMap((item, index) =>
    isMap(item) ? check(item).map(({ at, message }) => ({ at: [name, index, ...at], message })) : [],
  );
}
