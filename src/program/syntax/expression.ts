import type { Json } from '../../values/value.ts';
import type { CelExpression } from '../cel/compile.ts';
import type { BuiltIn } from '../functions/built-ins.ts';
import type { At } from '../problems.ts';

export type Key = string | number;

export interface Invoke {
  kind: 'invoke';
  at: At;
  token: string;
  /** Set for a `std:` function, which needs no provider. */
  std: BuiltIn | undefined;
  arguments: Expression;
  options: Expression;
  return: string | undefined;
}

export type Expression =
  | { kind: 'constant'; value: Json }
  /** Its problem has been reported. */
  | { kind: 'invalid' }
  | { kind: 'list'; items: Expression[] }
  | { kind: 'map'; entries: Map<string, Expression> }
  /** A map with expressions among its keys. */
  | { kind: 'pairs'; at: At; keys: Expression[]; values: Expression[] }
  | { kind: 'text'; at: At; parts: Expression[] }
  | { kind: 'reference'; at: At; name: string; keys: Key[] }
  | { kind: 'cel'; at: At; cel: CelExpression }
  | { kind: 'call'; at: At; builtIn: BuiltIn; operands: Expression[] }
  | { kind: 'select' | 'stackReference'; at: At; operands: Expression[] }
  | Invoke;

export const INVALID: Expression = { kind: 'invalid' };

export function constant(value: Json): Expression {
  return { kind: 'constant', value };
}
