import { InputError } from '../../values/problem.ts';
import { put, UNKNOWN, type ValueMap } from '../../values/value.ts';
import { pure } from '../functions/pure.ts';
import { list, listOf, optional, printable } from '../functions/readers.ts';
import { joinText } from '../functions/text.ts';
import type { Expression } from '../syntax/expression.ts';
import { access, accessBy } from './access.ts';
import { callBuiltIn, invoke } from './calls.ts';
import { evaluateCel } from './cel.ts';
import { opened } from './plain.ts';
import type { Frame } from './run.ts';
import { stackOutputs } from './stack-reference.ts';
import { BROKEN, derive, Group, known, settle, settleAll, type Pending, type Term } from './term.ts';

type Computed = Extract<Expression, { at: unknown }>;

const concatenate = pure({ parts: listOf(optional(printable)) }, ({ parts }) =>
  parts.every((part) => part !== undefined) ? joinText(parts, '') : null,
);

const pair = pure({ keys: listOf(printable), values: list }, ({ keys, values }) => {
  const map: ValueMap = {};
  for (const [index, key] of keys.entries()) {
    if (Object.hasOwn(map, key)) throw new InputError('two keys of the map have the same value');
    put(map, key, values[index] ?? null);
  }
  return map;
});

async function interpolate(parts: Expression[], frame: Frame): Promise<Term> {
  const all = await settle(evaluate({ kind: 'list', items: parts }, frame));
  const value = await frame.scope.run.work(() => concatenate.call([all.value]));
  if (opened(value) === null && !frame.inOutputs) {
    throw new InputError('a part of the text is null; give it a fallback, as in ${coalesce(x, "none")}');
  }
  return frame.scope.run.spendOn({ ...all, value });
}

async function compute(expression: Computed, frame: Frame): Promise<Term> {
  const all = (expressions: Expression[]): Pending[] => expressions.map((each) => evaluate(each, frame));
  switch (expression.kind) {
    case 'reference':
      return access(frame.resolve(expression.name), expression.keys);
    case 'text':
      return interpolate(expression.parts, frame);
    case 'cel':
      return evaluateCel(expression.cel, frame);
    case 'pairs':
      return callBuiltIn(pair, [new Group(all(expression.keys)), new Group(all(expression.values))], frame);
    case 'call':
      return callBuiltIn(expression.builtIn, all(expression.operands), frame);
    case 'select': {
      const [index = BROKEN, items = BROKEN] = all(expression.operands);
      return accessBy(items, await settle(index));
    }
    case 'stackReference': {
      const [name = BROKEN, output = BROKEN] = await settleAll(all(expression.operands));
      return accessBy(derive((await stackOutputs(name, frame)) ?? UNKNOWN, [name]), output);
    }
    case 'invoke': {
      const [given = BROKEN, options = BROKEN] = all([expression.arguments, expression.options]);
      const result = await invoke({ ...expression, arguments: given, options }, frame);
      return expression.return === undefined ? result : access(result, [expression.return]);
    }
  }
}

/** Starts to evaluate. A mistake becomes a problem at its own place, and leaves the rest of the value standing. */
export function evaluate(expression: Expression, frame: Frame): Pending {
  switch (expression.kind) {
    case 'constant':
      return known(expression.value);
    case 'invalid':
      return BROKEN;
    case 'list':
      return new Group(expression.items.map((item) => evaluate(item, frame)));
    case 'map':
      return new Group(new Map([...expression.entries].map(([key, item]) => [key, evaluate(item, frame)])));
    default:
      return frame.scope.run.attempt(frame, expression.at, () => compute(expression, frame));
  }
}
