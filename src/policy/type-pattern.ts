import { packageOf, shortToken } from '../providers/tokens.ts';
import { didYouMean } from '../values/suggest.ts';

function matchesGlob(pattern: string, token: string): boolean {
  const [first = '', ...middle] = pattern.split('*');
  const last = middle.pop();
  if (last === undefined) return token === first;
  if (!token.startsWith(first)) return false;
  let position = first.length;
  for (const part of middle) {
    const found = token.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return token.length - last.length >= position && token.endsWith(last);
}

function longToken(token: string): string {
  return token.replace(/^([^:]+:[^:/]+):(.)(.*)$/, (_, module: string, initial: string, rest: string) => {
    return `${module}/${initial.toLowerCase()}${rest}:${initial}${rest}`;
  });
}

/** Patterns may use either spelling of a token, and `*` for any text. No patterns match every type. */
export function matchesType(patterns: readonly string[], token: string): boolean {
  if (patterns.length === 0) return true;
  const short = shortToken(token);
  return patterns.some(
    (pattern) =>
      matchesGlob(pattern, short) ||
      shortToken(pattern) === short ||
      (pattern.includes('/') && matchesGlob(pattern, longToken(short))),
  );
}

/** A plan knows a type by one name, so another name of an AWS type is turned into that. A slip would match nothing. */
export async function resolvePattern(pattern: string): Promise<{ pattern: string; problem?: string }> {
  if (packageOf(pattern) !== 'aws') return { pattern };
  const { awsCatalog } = await import('../providers/aws/catalog.ts');
  const { resourceTokens } = awsCatalog;
  if (resourceTokens.some((token) => matchesType([pattern], token))) return { pattern };
  const type = await awsCatalog.resourceType(shortToken(pattern));
  if (type) return { pattern: type.token };
  const cure = didYouMean(shortToken(pattern), resourceTokens) || '; `plumb explain` lists those that exist';
  return { pattern, problem: `no type matches ${JSON.stringify(pattern)}${cure}` };
}
