/** Finds cycles, each as the names along it, so that none is left once their first names are taken out. */
export function findCycles(
  edges: ReadonlyMap<string, ReadonlySet<string>>,
): { start: string; chain: () => string[] }[] {
  const cycles = new Map<string, () => string[]>();
  const done = new Set<string>();
  // An explicit stack: a chain of references may be thousands long.
  interface Step {
    name: string;
    rest: Iterator<string>;
    from: Step | undefined;
  }
  const open = new Set<string>();
  const enter = (name: string, from?: Step): Step => {
    open.add(name);
    return { name, rest: [...(edges.get(name) ?? [])].values(), from };
  };
  const chain = (start: string, last: Step): string[] => {
    const names = [start];
    for (let step: Step | undefined = last; step && step.name !== start; step = step.from) names.push(step.name);
    return [start, ...names.reverse()];
  };
  for (const root of edges.keys()) {
    let step = done.has(root) ? undefined : enter(root);
    while (step) {
      const current: Step = step;
      const next = current.rest.next();
      if (next.done) {
        open.delete(current.name);
        done.add(current.name);
        step = current.from;
      } else if (open.has(next.value)) {
        if (!cycles.has(next.value)) cycles.set(next.value, () => chain(next.value, current));
      } else if (!done.has(next.value)) step = enter(next.value, current);
    }
  }
  return [...cycles].map(([start, names]) => ({ start, chain: names }));
}

export function formatChain(names: readonly string[]): string {
  const shown = names.length > 12 ? [...names.slice(0, 6), `(${names.length - 10} more)`, ...names.slice(-4)] : names;
  return shown.join(' -> ');
}
