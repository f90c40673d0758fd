import { InputError } from '../../values/problem.ts';
import { hasSecret, hasUnknown, toJson, UNKNOWN, type Json } from '../../values/value.ts';
import type { CodeScope } from '../code-component.ts';
import { access } from '../evaluate/access.ts';
import { concealed, plain } from '../evaluate/plain.ts';
import { BROKEN, derive, Group, settle, type Pending, type Term, type Tracked } from '../evaluate/term.ts';
import { located, type Bundle } from './bundle.ts';
import { Callbacks } from './callbacks.ts';
import type { Child, Graph } from './graph.ts';
import { ROOT, type Encoded, type GraphNode, type Reply } from './protocol.ts';
import { malformed, type Session } from './session.ts';

/** A promise that is made before whoever will settle it is known. */
class Later<T> {
  resolve: (value: T | Promise<T>) => void = () => undefined;
  readonly promise = new Promise<T>((resolve) => (this.resolve = resolve));
}

function laterIn<T>(all: Map<number, Later<T>>, id: number): Later<T> {
  const later = all.get(id) ?? new Later<T>();
  all.set(id, later);
  return later;
}

interface Instance {
  bundle: Bundle;
  graph: Graph;
  session: Session;
  scope: CodeScope;
  /** What the plain inputs came from. */
  origin: Tracked;
}

/** Turns the nodes of one instance's code into terms, as the evaluation of a YAML block does with its entries. */
export class Evaluation {
  readonly #terms = new Map<number, Later<Term>>();
  /** A Tracked says why a nested component was never entered. */
  readonly #scopes = new Map<number, Later<CodeScope | Tracked>>();
  readonly #callbacks: Callbacks;
  /** How many nodes may yet need the code. */
  #open = 0;

  constructor(
    private readonly instance: Instance,
    inputs: ReadonlyMap<number, Pending>,
  ) {
    for (const [id, input] of inputs) laterIn(this.#terms, id).resolve(input);
    this.#callbacks = new Callbacks(instance.session, (nodes) => {
      instance.graph.add(nodes, true);
      for (const node of nodes) this.#start(node);
    });
  }

  /** Declares what the constructor made, and gives the instance's outputs. */
  async begin({ nodes, outcomes }: Reply): Promise<Record<string, Pending>> {
    const { graph, session, scope } = this.instance;
    const outcome = new Map(outcomes).get(ROOT);
    if (!outcome) throw malformed();
    if ('error' in outcome) throw session.explain(outcome.error);
    await scope.work(() => graph.add(nodes, false));
    graph.check(outcome.value);
    if (!('map' in outcome.value)) throw malformed();
    for (const node of nodes) this.#start(node);
    if (this.#open === 0) session.close();
    this.#enter(ROOT, scope);
    return Object.fromEntries(outcome.value.map.map(([name, output]) => [name, this.#term(output, undefined)]));
  }

  #term(encoded: Encoded, source: string | undefined): Pending {
    const term = (part: Encoded): Pending => this.#term(part, source);
    if ('value' in encoded) return { ...this.instance.origin, value: encoded.value as Json };
    if ('list' in encoded) return new Group(encoded.list.map(term));
    if ('map' in encoded) return new Group(new Map(encoded.map.map(([key, item]) => [key, term(item)])));
    return this.#attempt(source, async () => {
      if ('node' in encoded) return access(laterIn(this.#terms, encoded.node).promise, encoded.keys);
      const tracked = await settle(term(encoded.secret));
      return { ...tracked, value: concealed(tracked.value) };
    });
  }

  #attempt(source: string | undefined, task: () => Promise<Term>): Promise<Term> {
    return this.instance.scope.attempt(() =>
      task().catch((error: unknown) => {
        throw error instanceof InputError ? new InputError(located(source, error.message), error) : error;
      }),
    );
  }

  /** Starts a node that is no child. It runs even if nothing uses it, since a callback may be there only to throw. */
  #start(node: GraphNode): void {
    if (node.kind !== 'apply' && node.kind !== 'lookup') return;
    const { scope, session } = this.instance;
    const term = scope.attempt(() => (node.kind === 'apply' ? this.#apply(node) : this.#lookup(node)));
    laterIn(this.#terms, node.id).resolve(term);
    this.#open++;
    void term.then(() => --this.#open === 0 && session.close());
  }

  async #apply({ id, of, stack }: Extract<GraphNode, { kind: 'apply' }>): Promise<Term> {
    const { bundle, graph, session, scope } = this.instance;
    const source = bundle.locate(stack);
    const given = await settle(this.#term(of, source));
    const value = await scope.work(() => plain(given.value));
    const secret = hasSecret(value);
    if (given.flaw || hasUnknown(value)) return { ...given, value: concealed(UNKNOWN, secret) };
    session.sawSecret ||= secret;
    const outcome = await this.#callbacks.call(id, toJson(value));
    if (!outcome) return BROKEN;
    if ('error' in outcome) throw session.explain(outcome.error, stack);
    graph.link(id, outcome.value);
    const result = await settle(this.#term(outcome.value, source));
    return derive(concealed(result.value, secret), [result, given]);
  }

  async #lookup(node: Extract<GraphNode, { kind: 'lookup' }>): Promise<Term> {
    const scope = await laterIn(this.#scopes, node.scope).promise;
    if (!('lookup' in scope)) return scope;
    const source = this.instance.bundle.locate(node.stack);
    const [given, options] = [node.arguments, node.options].map((part) => this.#term(part, source));
    return scope.lookup({ token: node.token, arguments: given, options, source });
  }

  #enter(component: number, scope: CodeScope | Tracked): void {
    laterIn(this.#scopes, component).resolve(scope);
    for (const child of this.instance.graph.childrenOf(component)) {
      laterIn(this.#terms, child.id).resolve('declare' in scope ? this.#declare(child, scope) : scope);
      if (child.kind === 'component' && !('declare' in scope)) this.#enter(child.id, scope);
    }
  }

  async #declare(node: Child, scope: CodeScope): Promise<Term> {
    const source = this.instance.bundle.locate(node.stack);
    const child = { name: node.name, type: node.type, source, options: this.#term(node.options, source) };
    if (node.kind === 'resource') {
      return scope.declare({ ...child, [node.get ? 'get' : 'properties']: this.#term(node.properties, source) });
    }
    const term = await scope.nest(child, async (inner) => {
      this.#enter(node.id, inner);
      return {};
    });
    if (!(term instanceof Group)) this.#enter(node.id, term);
    return term;
  }
}
