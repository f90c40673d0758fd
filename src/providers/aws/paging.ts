import { ProviderError } from '../errors.ts';

/** Follows a listing's tokens to the end. A page may be empty and still not be the last. */
export async function allPages<Page, Item>(
  fetch: (token: string | undefined) => Promise<Page>,
  split: (page: Page) => [items: readonly Item[] | undefined, next: string | undefined],
): Promise<Item[]> {
  const all: Item[] = [];
  let token: string | undefined;
  do {
    const [items = [], next] = split(await fetch(token));
    if (next && next === token) throw new ProviderError('transient', 'AWS sent the same page of a listing twice');
    for (const item of items) all.push(item);
    token = next;
  } while (token);
  return all;
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
