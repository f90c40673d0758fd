/** Something wrong with, or missing for, a manifest. */
export interface Problem {
  /** Keys from `spec` down to the place, such as `['resources', 'vpc', 'properties', 'cidrBlock']`. */
  at: (string | number)[];
  /** The cause and the cure. Never holds a secret. */
  message: string;
  /** The Component whose spec `at` points into. Absent for the Stack's own. */
  component?: { namespace: string; name: string };
  /** The path of the resource or component instance that was being evaluated. */
  path?: string;
  /** Set when an object that may yet appear would cure it, so that nobody has to edit the manifest. */
  waiting?: boolean;
}

/** Thrown by code that knows the cause but not the place. Whoever catches it makes it a Problem. */
export class InputError extends Error {
  readonly waiting: boolean;

  constructor(message: string, options: { waiting?: boolean } = {}) {
    super(message);
    this.waiting = options.waiting ?? false;
  }
}

/** Writes keys as a property path: `tags.Team`, `ingress[0]`, `tags["a.b"]`. */
export function formatKeys(keys: readonly (string | number)[]): string {
  return keys
    .map((key, index) => {
      if (typeof key === 'number' || !/^[\w:-]+$/.test(key)) return `[${JSON.stringify(key)}]`;
      return index === 0 ? key : `.${key}`;
    })
    .join('');
}

export function formatProblem({ at, message, component, path }: Problem): string {
  const place = formatKeys(['spec', ...at]);
  if (component) return `${path ? `${path}: ` : ''}Component ${component.name}: ${place}: ${message}`;
  return `${place}${path && path !== at[1] ? ` (${path})` : ''}: ${message}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
