import { celEnv, celError, celFunc, CelScalar, isCelError, listType, parse, plan } from '@bufbuild/cel';
import type { CelInput, CelResult } from '@bufbuild/cel';
import { InputError, messageOf } from '../../values/problem.ts';
import { UNKNOWN, type Value } from '../../values/value.ts';
import { checkDepth, concealed, measure } from '../evaluate/plain.ts';
import { LIMITS } from '../limits.ts';
import type { Key } from '../syntax/expression.ts';
import { fromCel, toCel } from './convert.ts';
import { Evaluation } from './evaluation.ts';
import { Rewriter, type Names, type Node } from './rewrite.ts';

export interface CelReference {
  name: string;
  keys: (Key | CelExpression)[];
}

export interface CelExpression {
  /** What it reads from outside. */
  references: CelReference[];
  /** The names of its references, those within their keys included. */
  names: string[];
  /** Takes a value for each reference, or the error that reading it gave. `spend` is told what it cost. */
  evaluate(values: readonly (Value | InputError)[], spend: (cost: number) => void): Value;
}

const { DYN, STRING, DOUBLE } = CelScalar;

// Evaluation is synchronous, so there is only ever one.
let current = new Evaluation();

const environment = celEnv({
  funcs: [
    celFunc('@function', [STRING, listType(DYN)], DYN, (name, operands) => current.call(name, false, [...operands])),
    celFunc('@method', [STRING, listType(DYN)], DYN, (name, operands) => current.call(name, true, [...operands])),
    celFunc('@index', [DYN, DYN], DYN, (target, key) => current.index(target, key)),
    celFunc('@has', [DYN, DYN], DYN, (target, key) => current.has(target, key)),
    celFunc('@decide', [DYN], DYN, (value) => current.decide(value)),
    celFunc('@append', [DYN, DYN], DYN, (result, item) => current.append(result, item)),
    celFunc('@step', [DYN, DOUBLE], DYN, (condition, cost) => {
      current.spend(cost);
      return condition;
    }),
  ],
});

type Bindings = Record<string, CelInput>;

/** CEL passes errors around as values, perhaps one for each item of a list, and a stack trace is most of their cost. */
function withoutStackTraces(run: (bindings: Bindings) => CelResult, bindings: Bindings): CelResult {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return run(bindings);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function failure(error: Error): InputError {
  // Errors that were merged keep only their message.
  if (error.cause instanceof InputError) return error.cause;
  // Of CEL's own messages, only this one shows a value.
  if (error.message.startsWith('map key conflict')) return new InputError('two keys of a map are the same');
  const isCondition = error.message.includes('_?_:_') || error.message.includes('expected bool');
  return new InputError(isCondition ? 'a condition must be true or false' : error.message);
}

function compileNode(tree: Node, names: Names): CelExpression {
  const rewriter = new Rewriter(names);
  const rewritten = rewriter.rewrite(tree);
  const references = rewriter.chains.map(({ name, keys }) => ({
    name,
    keys: keys.map((key) => (typeof key === 'object' ? compileNode(key, names) : key)),
  }));
  let run: ((bindings: Bindings) => CelResult) | undefined;
  return {
    references,
    names: references.flatMap(({ name, keys }) => [
      name,
      ...keys.flatMap((key) => (typeof key === 'object' ? key.names : [])),
    ]),
    evaluate(values, spend) {
      run ??= plan(environment, rewritten);
      const bindings = Object.create(null) as Bindings;
      for (const [index, value] of values.entries()) {
        if (!(value instanceof InputError)) checkDepth(measure(value).depth);
        // The library takes an error as a variable's value, though its types do not say so.
        bindings[`@${index}`] =
          value instanceof InputError ? (celError(`@${index}`) as unknown as CelInput) : toCel(value);
      }
      const evaluation = (current = new Evaluation());
      const result = withoutStackTraces(run, bindings);
      spend(Math.min(evaluation.cost, LIMITS.expressionCost));
      evaluation.spend(0);
      if (!isCelError(result)) return concealed(fromCel(result), evaluation.secret);
      if (evaluation.undecided) return concealed(UNKNOWN, evaluation.secret);
      const unreadable = values.find((_, index) => result.message === `@${index}`);
      throw unreadable instanceof InputError ? unreadable : failure(result);
    },
  };
}

/** Throws an InputError for what is no valid expression. */
export function compileCel(source: string, options: Names & { syntaxHint?: string }): CelExpression {
  try {
    return compileNode(parse(source).expr, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw new InputError('the expression is nested too deeply');
    const cause = messageOf(error)
      .replace(/^<input>:(\d+):(\d+):/, 'at $1:$2,')
      .slice(0, 160);
    throw new InputError(
      `the expression is not valid CEL (${cause})${options.syntaxHint ? `; ${options.syntaxHint}` : ''}`,
    );
  }
}
