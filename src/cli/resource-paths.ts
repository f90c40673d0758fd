/** The steps of a resource's path: `site[a]/bucket` is `site`, `[a]` and `bucket`. */
export function pathSegments(path: string): string[] {
  return path.match(/\[(?:"(?:[^"\\]|\\.)*"|[^\]]*)\]|[^/[]+/g) ?? [path];
}

/** Whether `path` is `outer`, or lies in that loop or component instance. */
export function isWithin(path: string, outer: string): boolean {
  return path === outer || path.startsWith(`${outer}/`) || path.startsWith(`${outer}[`);
}
