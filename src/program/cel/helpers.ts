import type { Value } from '../../values/value.ts';
import { SECRECY_FUNCTIONS } from '../functions/built-ins.ts';
import { cidrContains, CIDR_FUNCTIONS } from '../functions/cidr.ts';
import { coalesce, COLLECTION_FUNCTIONS as collections, lookup, range } from '../functions/collections.ts';
import { ENCODING_FUNCTIONS as encoding, HASH_FUNCTIONS } from '../functions/encoding.ts';
import { pure, type PureFunction } from '../functions/pure.ts';
import { integer, optional, text as string } from '../functions/readers.ts';
import { replaceText, splitText, TEXT_FUNCTIONS as text } from '../functions/text.ts';

/** Takes either one list, or its items as separate arguments. */
function variadic(ofList: PureFunction): PureFunction {
  const call = (values: readonly Value[]): Value => ofList.call(values.length === 1 ? values : [[...values]]);
  return { parameters: Array.from({ length: 100 }, () => 'item'), call };
}

/** Each can be called as `f(a, b)` or as `a.f(b)`. */
export const HELPERS: Readonly<Record<string, PureFunction>> = {
  // The library has these three too, but without a bound on their result, and `replace` in quadratic time.
  join: text.join,
  split: pure({ text: string, separator: string, limit: optional(integer) }, (a) =>
    splitText(a.text, a.separator, a.limit),
  ),
  replace: pure({ text: string, search: string, replace: string, limit: optional(integer) }, (a) =>
    replaceText(a.text, a.search, a.replace, a.limit),
  ),
  lower: text.lower,
  upper: text.upper,
  title: text.title,
  trimPrefix: text.trimprefix,
  trimSuffix: text.trimsuffix,
  indent: text.indent,
  keys: collections.keys,
  values: collections.values,
  lookup: lookup(),
  zipMap: collections.zipmap,
  element: collections.element,
  slice: collections.slice,
  chunk: collections.chunklist,
  flatten: collections.flatten,
  reverse: collections.reverse,
  sort: collections.sort,
  distinct: collections.distinct,
  compact: collections.compact,
  sum: collections.sum,
  abs: collections.abs,
  ceil: collections.ceil,
  floor: collections.floor,
  merge: variadic(collections.merge),
  coalesce: variadic(coalesce()),
  min: variadic(collections.min),
  max: variadic(collections.max),
  range: pure({ start: integer, limit: optional(integer), step: optional(integer) }, ({ start, limit, step = 1 }) =>
    limit === undefined ? range(0, start, step) : range(start, limit, step),
  ),
  cidrSubnet: CIDR_FUNCTIONS.cidrsubnet,
  cidrHost: CIDR_FUNCTIONS.cidrhost,
  cidrNetmask: CIDR_FUNCTIONS.cidrnetmask,
  cidrContains,
  toJSON: encoding.jsonencode,
  fromJSON: encoding.jsondecode,
  toBase64: encoding.base64encode,
  fromBase64: encoding.base64decode,
  urlEncode: encoding.urlencode,
  ...HASH_FUNCTIONS,
  secret: SECRECY_FUNCTIONS.secret,
};
