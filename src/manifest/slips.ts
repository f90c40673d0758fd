import type { YAMLError } from 'yaml';

export const QUOTE_CONDITIONAL =
  'YAML takes the ": " in this expression for the end of a key; put the whole value in quotes, as in \'${a ? b : c}\'';

/** The place and the cure of a syntax error. The line is never quoted: it may hold a secret. */
export function explainSyntaxError({ code, message, pos }: YAMLError, text: string): { offset: number; cure: string } {
  const [offset] = pos;
  const start = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const end = text.indexOf('\n', offset);
  const line = text.slice(start, Math.min(end < 0 ? text.length : end, offset + 1000));
  const indent = /^ *\t/.exec(line);
  if (indent || code === 'TAB_AS_INDENT') {
    const at = indent ? start + indent[0].length - 1 : offset;
    return { offset: at, cure: 'YAML cannot be indented with a tab; use spaces' };
  }
  const oddSpace = /(?<=:|^ *-?)[\u00a0\u2000-\u200a\u202f\u3000]/.exec(line);
  if (oddSpace) return { offset: start + oddSpace.index, cure: 'this only looks like a space; type a plain one' };
  if (line.startsWith('```')) return { offset, cure: 'this is a Markdown fence; remove it, and the closing one' };
  if (text.startsWith('${', offset - 1)) {
    const cure = 'inside [ ] or { }, an expression needs quotes, as in ["${name}"]; or write one item a line';
    return { offset: offset - 1, cure };
  }
  if (code === 'BLOCK_AS_IMPLICIT_KEY') {
    if (/\$\{[^}]*: /.test(line)) return { offset, cure: QUOTE_CONDITIONAL };
    const cure = 'a value that holds ": " needs quotes; if a new key was meant, indent it like its neighbours';
    return { offset, cure };
  }
  if (code === 'RESOURCE_EXHAUSTION') return { offset, cure: 'this is nested too deeply' };
  const reason = message.replace(/: ["'].*$/s, '').replace(/^\w(?=[a-z])/, (first) => first.toLowerCase());
  return { offset, cure: `not valid YAML: ${reason}; check the indentation and the quotes` };
}
