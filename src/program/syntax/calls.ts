import { packageOf, shortToken } from '../../providers/tokens.ts';
import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { isMap, own, type Json, type JsonMap } from '../../values/value.ts';
import { BUILT_INS, REFUSED_FUNCTIONS, STD_FUNCTIONS, type BuiltIn } from '../functions/built-ins.ts';
import { optional, text } from '../functions/readers.ts';
import type { At } from '../problems.ts';
import { INVALID, type Expression } from './expression.ts';
import { parseOptions } from './options.ts';
import type { Parser } from './parser.ts';

const PREFIX = /^fn::/i;
const SPECIAL = { select: ['index', 'list'], stackReference: ['stack', 'output'] };
const NAMES = [...Object.keys(BUILT_INS), ...Object.keys(SPECIAL), 'invoke'];

export function isCall(map: JsonMap): boolean {
  // `Fn::Sub` and its like are data in a CloudFormation template.
  return Object.keys(map).some((key) => key.startsWith('fn::') || (PREFIX.test(key) && canonicalName(key)));
}

/** Pulumi also takes the older spelling `Fn::ToJSON`. */
function canonicalName(key: string): string | undefined {
  const written = key.replace(PREFIX, '').toLowerCase();
  return NAMES.find((name) => name.toLowerCase() === written);
}

function noSuchFunction(prefix: string, name: string, names: string[]): InputError {
  const reason = own(REFUSED_FUNCTIONS, name.toLowerCase());
  if (reason) return new InputError(`${prefix}${name} is not supported: ${reason}`);
  return new InputError(`unknown function ${prefix}${name}${didYouMean(name, names)}`);
}

export function stdFunction(token: string): BuiltIn | undefined {
  if (packageOf(token) !== 'std') return undefined;
  const name = shortToken(token).replace(/^std:(index:)?/, '');
  const found = own(STD_FUNCTIONS, name.toLowerCase());
  if (!found) throw noSuchFunction('std:', name, Object.keys(STD_FUNCTIONS));
  return found;
}

function parseInvoke(parser: Parser, argument: Json | undefined, at: At): Expression {
  const given = parser.map(argument, at);
  const lowered = Object.fromEntries(Object.entries(given).map(([key, value]) => [key.toLowerCase(), value]));
  const call = parser.map(lowered, at, ['function', 'arguments', 'return', 'options']);
  const token = parser.literal(call.function, [...at, 'function'], text);
  const parts = {
    arguments: parser.expression(call.arguments, [...at, 'arguments']),
    options: parseOptions(parser, call.options, [...at, 'options']),
    return: parser.literal(call.return, [...at, 'return'], optional(text)),
  };
  return token === undefined ? INVALID : { kind: 'invoke', at, token, std: stdFunction(token), ...parts };
}

function parseOperands(parser: Parser, argument: Json | undefined, at: At, parameters: string[]): Expression[] {
  if (parameters.length === 1) return [parser.expression(argument, at)];
  if (Array.isArray(argument) && argument.length === parameters.length) {
    return argument.map((item, index) => parser.expression(item, [...at, index]));
  }
  parser.report(at, `expected a list of ${parameters.length}: [${parameters.join(', ')}]`);
  return parameters.map(() => INVALID);
}

export function parseCall(parser: Parser, map: JsonMap, outer: At): Expression {
  const [key = '', ...others] = Object.keys(map);
  if (others.length > 0) throw new InputError('a function must be the only key of its map; check the indentation');
  const [at, argument, name] = [[...outer, key], map[key], canonicalName(key)];
  parser.nodes += 2;
  if (name === 'invoke') return parseInvoke(parser, argument, at);
  if (name === 'select' || name === 'stackReference') {
    return { kind: name, at, operands: parseOperands(parser, argument, at, SPECIAL[name]) };
  }
  const builtIn = own(BUILT_INS, name ?? '');
  if (builtIn) return { kind: 'call', at, builtIn, operands: parseOperands(parser, argument, at, builtIn.parameters) };
  const token = key.replace(PREFIX, '');
  if (!token.includes(':')) throw noSuchFunction('fn::', token, NAMES);
  if (Array.isArray(argument) || (!isMap(argument) && typeof argument !== 'string' && argument !== null)) {
    throw new InputError(`${key} takes a map of arguments`);
  }
  const parts = { arguments: parser.expression(argument, at), options: parser.expression(null, at), return: undefined };
  return { kind: 'invoke', at, token, std: stdFunction(token), ...parts };
}
