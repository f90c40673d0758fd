import type { ResourceEntry } from './block.ts';
import type { Parser } from './parser.ts';

export const PROVIDER_PREFIX = 'pulumi:providers:';

/** The explicit providers of a block that have `defaultProvider`. */
export interface DefaultProviders {
  names: string[];
  /** They, and all that they refer to. These cannot wait for them. */
  before: Set<string>;
}

export function parseDefaultProviders(
  parser: Parser,
  resources: ReadonlyMap<string, ResourceEntry>,
  uses: ReadonlyMap<string, ReadonlySet<string>>,
): DefaultProviders {
  const byType = new Map<string, string>();
  for (const { key, at, type, forEach, when, defaultProvider } of resources.values()) {
    if (!defaultProvider || type === undefined) continue;
    const refuse = (message: string): void => parser.report([...at, 'defaultProvider'], message);
    const earlier = byType.get(type);
    if (!type.startsWith(PROVIDER_PREFIX)) refuse(`applies only to a provider, such as ${PROVIDER_PREFIX}aws`);
    else if (forEach ?? when) refuse('a default provider may not have forEach or when');
    else if (earlier !== undefined) refuse(`${earlier} is the default provider of this package already; keep one`);
    else byType.set(type, key);
  }
  const names = [...byType.values()];
  const before = new Set(names);
  for (const name of before) for (const used of uses.get(name) ?? []) before.add(used);
  return { names, before };
}
