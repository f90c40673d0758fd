import { InputError } from '../../values/problem.ts';
import type { Key } from './expression.ts';

export const ESCAPE_HINT = 'for a literal "${", as in a shell script or an IAM policy, write "$${"';

/** The index of the brace that closes an expression. Braces in quotes, and those of CEL's maps, are passed over. */
function closingBrace(text: string, start: number): number {
  let depth = 0;
  let quote: string | undefined;
  for (let index = start; index < text.length; index++) {
    const character = text.charAt(index);
    if (quote !== undefined) {
      if (character === '\\') index++;
      else if (character === quote) quote = undefined;
    } else if (character === '"' || character === "'") quote = character;
    else if (character === '{') depth++;
    else if (character === '}' && depth-- === 0) return index;
  }
  throw new InputError(`"\${" is never closed; ${ESCAPE_HINT}`);
}

/** Splits text into its literal parts and the sources of its `${}` expressions. */
export function splitTemplate(text: string): (string | { source: string })[] {
  const parts: (string | { source: string })[] = [];
  let literal = '';
  let position = 0;
  for (let open = text.indexOf('${'); open >= 0; open = text.indexOf('${', position)) {
    literal += text.slice(position, open);
    if (open > position && text[open - 1] === '$') {
      literal += '{';
      position = open + 2;
      continue;
    }
    position = closingBrace(text, open + 2) + 1;
    parts.push(literal, { source: text.slice(open + 2, position - 1).trim() });
    literal = '';
  }
  return [...parts, literal + text.slice(position)].filter((part) => part !== '');
}

const NAME = /[\p{L}\p{N}_][\p{L}\p{N}_:-]*/u.source;
const STEP = new RegExp(
  `(?:^|(?<!^)\\.)(${NAME})|(?<!^)\\[(\\d+)\\]|\\[(["'])((?:(?!\\3)[^\\\\]|\\\\["'\\\\])*)\\3\\]`,
  'uy',
);
const CEL_LITERAL = /^(true|false|null|\d+(\.\d+)?(e-?\d+)?|0x[\da-f]+)$/;

/** The keys of what is shaped like a path, such as `my-vpc.tags["Name"]`. The first is text. */
export function parsePath(source: string): Key[] | undefined {
  if (source === '' || CEL_LITERAL.test(source)) return undefined;
  const keys: Key[] = [];
  STEP.lastIndex = 0;
  while (STEP.lastIndex < source.length) {
    const [, name, index, , quoted] = STEP.exec(source) ?? [];
    const key = name ?? (index === undefined ? quoted?.replace(/\\(.)/g, '$1') : Number(index));
    if (key === undefined) return undefined;
    keys.push(key);
  }
  return keys;
}
