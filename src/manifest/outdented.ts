import { isCollection, isScalar, visit, type Document } from 'yaml';

const CLOSERS: Record<string, string> = { '[': ']', '{': '}', '"': '"', "'": "'" };
/** A quoted text, a comment, or a bracket. */
const TOKEN = /(?<=^|[\s,:[{])(?:"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*')|(?<=\s)#.*|[[\]{}]/g;

/** Where the first bracket or quote is that the parser found no end for. */
function firstUnclosed(document: Document, text: string): number | undefined {
  let found: number | undefined;
  visit(document, {
    Node(_, node) {
      const delimited = isScalar(node) ? node.type?.startsWith('QUOTE') : isCollection(node) && node.flow;
      if (!delimited || !node.range) return undefined;
      const [start, end] = node.range;
      if (end > start + 1 && text.charAt(end - 1) === CLOSERS[text.charAt(start)]) return visit.SKIP;
      found = start;
      return visit.BREAK;
    },
  });
  return found;
}

function lengthToCloser(text: string): number | undefined {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth <= 0) return index + token.length;
  }
  return undefined;
}

/**
 * kubectl lets brackets and quotes run on over lines of any indentation, and the YAML standard does not. This indents
 * the first such span, and tells where an offset into the result was before.
 */
export function indentSpan(
  document: Document,
  text: string,
): { text: string; offsetBefore: (offset: number) => number } | undefined {
  const start = firstUnclosed(document, text);
  const length = start === undefined ? undefined : lengthToCloser(text.slice(start));
  if (start === undefined || length === undefined) return undefined;
  const span = text.slice(start, start + length);
  if (!span.includes('\n') || span.includes('\n---')) return undefined;
  const width = Math.min(start - text.lastIndexOf('\n', start), 200);
  const indented = span.replaceAll('\n', `\n${' '.repeat(width)}`);
  const breaks = Array.from(indented.matchAll(/\n/g), ({ index }) => start + index);
  return {
    text: text.slice(0, start) + indented + text.slice(start + length),
    offsetBefore: (offset) => offset - width * (breaks.findLastIndex((at) => at < offset) + 1),
  };
}
