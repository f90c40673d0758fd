/**
 * Paths of goals. A union only points at its parts, so that a value which passes on thousands of dependencies costs no
 * more than one which passes on two. They are listed once, for the goal that ends up with them.
 */
export type Dependencies = ReadonlySet<string | Dependencies>;

export const NO_DEPENDENCIES: Dependencies = new Set();

export function union(parts: readonly Dependencies[]): Dependencies {
  const distinct = new Set(parts.filter((part) => part.size > 0));
  const [first = NO_DEPENDENCIES] = distinct;
  return distinct.size > 1 ? distinct : first;
}

export function listPaths(dependencies: Dependencies): string[] {
  const paths = new Set<string>();
  const unions = new Set([dependencies]);
  // A set's iterator also visits what is added on the way.
  for (const parts of unions) {
    for (const part of parts) {
      if (typeof part === 'string') paths.add(part);
      else unions.add(part);
    }
  }
  return [...paths].sort();
}
