import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { isMap, type Json, type JsonMap } from '../../values/value.ts';
import type { compileCel } from '../cel/compile.ts';
import { checkDepth, mismatch } from '../evaluate/plain.ts';
import { unknownKey, type Reader } from '../functions/readers.ts';
import { formatCount, LIMITS } from '../limits.ts';
import { Pacer } from '../pacer.ts';
import { ProblemList, type At } from '../problems.ts';
import { isCall, parseCall } from './calls.ts';
import { constant, INVALID, type Expression, type Key } from './expression.ts';
import { ESCAPE_HINT, parsePath, splitTemplate } from './template.ts';

const NEEDS_CEL = new Error('CEL is not loaded');
let celCompiler: typeof compileCel | undefined;

/** Reads the parts of one spec. It notes each problem and carries on. */
export class Parser {
  readonly problems = new ProblemList();
  readonly pacer = new Pacer();
  /** Where each name that expressions may use is declared. */
  readonly names = new Map<string, At>();
  /** The names that were referred to since it was last replaced. */
  used = new Set<string>();
  inLoop = false;
  /** How many expression nodes have been read: a measure of the work to evaluate them. */
  nodes = 0;

  /** Runs `read`, a second time if it turns out to need CEL, which is loaded only then. */
  static async run<T>(read: (parser: Parser) => Promise<T>): Promise<T> {
    try {
      return await read(new Parser());
    } catch (error) {
      if (error !== NEEDS_CEL) throw error;
      ({ compileCel: celCompiler } = await import('../cel/compile.ts'));
      return read(new Parser());
    }
  }

  report(at: At, message: string): void {
    this.problems.add({ at, message });
  }

  attempt<T>(at: At, task: () => T): T | undefined {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.report(at, error.message);
      return undefined;
    }
  }

  /** Reads a value that holds no expressions. */
  literal<T>(value: Json | undefined, at: At, reader: Reader<T>): T | undefined {
    return this.attempt(at, () => reader(value ?? null, { secret: false }));
  }

  /** An absent map is empty. With `allowed`, other keys are problems. */
  map(value: Json | undefined, at: At, allowed?: readonly string[]): JsonMap {
    if (!isMap(value)) {
      if (value !== undefined && value !== null) this.report(at, mismatch('a map', value));
      return {};
    }
    for (const key of Object.keys(value)) {
      if (allowed && !allowed.includes(key)) this.report([...at, key], unknownKey('field', key, allowed));
    }
    return value;
  }

  expression(value: Json | undefined, at: At): Expression {
    return this.attempt(at, () => this.#expression(value ?? null, at)) ?? INVALID;
  }

  #expression(value: Json, at: At): Expression {
    checkDepth(at.length);
    if (typeof value === 'string') return this.#text(value, at);
    if (Array.isArray(value)) {
      const items = value.map((item, index) => this.expression(item, [...at, index]));
      if (items.every((item) => item.kind === 'constant')) return constant(items.map((item) => item.value));
      this.nodes += items.length;
      return { kind: 'list', items };
    }
    if (!isMap(value)) return constant(value);
    return isCall(value) ? parseCall(this, value, at) : this.#map(value, at);
  }

  #map(map: JsonMap, at: At): Expression {
    const names = Object.keys(map).sort();
    const keys = names.map((name) => this.expression(name, [...at, name]));
    const values = names.map((name) => this.expression(map[name], [...at, name]));
    if (!keys.every((key) => key.kind === 'constant')) {
      this.nodes += names.length;
      return { kind: 'pairs', at, keys, values };
    }
    const withKeys = <T>(items: T[]): [string, T][] => items.map((item, index) => [keys[index]?.value as string, item]);
    if (values.every((item) => item.kind === 'constant')) {
      return constant(Object.fromEntries(withKeys(values.map((item) => item.value))));
    }
    this.nodes += names.length;
    return { kind: 'map', entries: new Map(withKeys(values)) };
  }

  #text(text: string, at: At): Expression {
    const parts = splitTemplate(text).map((part) =>
      typeof part === 'string' ? constant(part) : (this.attempt(at, () => this.#embedded(part.source, at)) ?? INVALID),
    );
    return parts.length > 1 ? { kind: 'text', at, parts } : (parts[0] ?? constant(''));
  }

  #embedded(source: string, at: At): Expression {
    if (source.length > LIMITS.expressionLength) {
      throw new InputError(`an expression has at most ${formatCount(LIMITS.expressionLength)} characters`);
    }
    this.nodes += 2;
    const path = parsePath(source);
    if (path) return this.#reference(path, at);
    if (!celCompiler) throw NEEDS_CEL;
    const cel = celCompiler(source, { isDeclared: (name) => this.names.has(name), syntaxHint: ESCAPE_HINT });
    this.nodes += cel.names.length;
    return cel.names.filter((name) => !this.#use(name, at)).length > 0 ? INVALID : { kind: 'cel', at, cel };
  }

  #reference(path: Key[], at: At): Expression {
    // A name may hold dots, as `index.html` does: the shortest start of the path that is declared is the name.
    const starts = path.slice(0, 8).map((_, index) => path.slice(0, index + 1).join('.'));
    const last = Math.max(
      0,
      starts.findIndex((start) => this.names.has(start)),
    );
    const name = starts[last] ?? '';
    return this.#use(name, at) ? { kind: 'reference', at, name, keys: path.slice(last + 1) } : INVALID;
  }

  #use(name: string, at: At): boolean {
    const usable = name === 'pulumi' || (name === 'each' ? this.inLoop : this.names.has(name));
    if (usable) this.used.add(name);
    else this.report(at, this.#undeclared(name));
    return usable;
  }

  #undeclared(name: string): string {
    if (name === 'each') return '"each" exists only in a resource that has forEach, and not in forEach itself';
    const message = `nothing is named ${JSON.stringify(name)}`;
    if (this.problems.full) return message;
    const suggestion = didYouMean(name, this.names.keys());
    const [minuend = ''] = name.split('-');
    const hint = /^[^-]+-\d+$/.test(name) || !suggestion ? '; to subtract, put spaces around the "-"' : '';
    if (this.names.has(minuend)) return message + hint + suggestion;
    // A shell's variable may happen to resemble a declared name.
    return suggestion && !/^[A-Z_\d]+$/.test(name) ? message + suggestion : `${message}; ${ESCAPE_HINT}${suggestion}`;
  }
}
