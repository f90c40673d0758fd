import type { Pending, Term } from './evaluate/term.ts';

/**
 * Values cross this seam as terms: see `evaluate/term.ts` for `known`, `derive`, `settle` and `Group`, and
 * `evaluate/access.ts` for `access`. A promise that is handed in may reject with an InputError, which becomes a problem.
 */
export interface CodeChild {
  /** The last part of the child's path. */
  name: string;
  /** A resource's type, a Component's, `pulumi:providers:aws` or `plumbline:StackReference`. */
  type: string;
  properties?: Pending;
  /** A map of `id` and perhaps `state`, to read the resource and never manage it. */
  get?: Pending;
  /** A map, as in YAML. Where an option names a resource, give the term that `declare` returned for it. */
  options?: Pending;
  /** The line of code that declared it, such as `page.ts:12`, put before the message of its problems. */
  source?: string;
}

/** Declares all of an instance's children, then gives its outputs, which may settle later. */
export type CodeBody = (scope: CodeScope) => Promise<Record<string, Pending>>;

/** One component instance, as code sees it. Its promises never reject: a failure is a term with a `flaw`. */
export interface CodeScope {
  readonly path: string;
  /** Gives the child's outputs. They stand for its id where a plain value is wanted. */
  declare(child: CodeChild): Promise<Term>;
  /** An instance of a component that the same code defines. `body` gets the scope of its children. */
  nest(child: Pick<CodeChild, 'name' | 'type' | 'options' | 'source'>, body: CodeBody): Promise<Term>;
  /** As `fn::invoke`. */
  lookup(call: { token: string; arguments?: Pending; options?: Pending; source?: string }): Promise<Term>;
  /** The run waits for `task`. An InputError from it becomes a problem of this instance, and gives a broken term. */
  attempt(task: () => Pending): Promise<Term>;
  /** Runs synchronous work, after giving the event loop a turn if the run has held it for long. */
  work<T>(task: () => T): Promise<T>;
  /** Calls `release` when the whole run is over. */
  onFinish(release: () => void): void;
}
