import type { parse } from '@bufbuild/cel';
import { InputError } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { own } from '../../values/value.ts';
import type { Key } from '../syntax/expression.ts';
import { HELPERS } from './helpers.ts';
import { isLibraryFunction } from './library.ts';

export type Node = ReturnType<typeof parse>['expr'];
type Kind<C> = Extract<Node['exprKind'], { case: C }>['value'];

/** A name from outside the expression, and the keys that follow it. */
interface Chain {
  name: string;
  keys: (Key | Node)[];
}

export interface Names {
  isDeclared(name: string): boolean;
  /** Takes only the names out of the expression, and leaves their keys in it. */
  wholeValues?: boolean;
}

const TYPE_NAMES = ['int', 'uint', 'double', 'bool', 'string', 'bytes', 'list', 'map', 'null_type', 'type'];
const LOGIC = ['_&&_', '_||_'];
const COMMON = ['size', 'string', 'contains', 'startsWith', 'endsWith', 'matches', 'substring', 'exists', 'filter'];
const DEEPEST = 250;
const RESULT = '@result';

function node(exprKind: Node['exprKind']): Node {
  return { $typeName: 'cel.expr.Expr', id: 0n, exprKind };
}

function call(name: string, ...args: Node[]): Node {
  return node({ case: 'callExpr', value: { $typeName: 'cel.expr.Expr.Call', function: name, args } });
}

function literal(constantKind: Kind<'constExpr'>['constantKind']): Node {
  return node({ case: 'constExpr', value: { $typeName: 'cel.expr.Constant', constantKind } });
}

function text(value: string): Node {
  return literal({ case: 'stringValue', value });
}

function list(elements: Node[]): Node {
  return node({ case: 'listExpr', value: { $typeName: 'cel.expr.Expr.CreateList', elements, optionalIndices: [] } });
}

function identifier(given: Node | undefined): string | undefined {
  return given?.exprKind.case === 'identExpr' ? given.exprKind.value.name : undefined;
}

function constantKey(given: Node | undefined): Key | undefined {
  const constant = given?.exprKind.case === 'constExpr' ? given.exprKind.value.constantKind : undefined;
  if (constant?.case === 'stringValue') return constant.value;
  return constant?.case === 'int64Value' ? Number(constant.value) : undefined;
}

/** Whether any part of a tree names one of `locals`. */
function mentions(part: unknown, locals: readonly string[]): boolean {
  if (locals.length === 0 || typeof part !== 'object' || part === null) return false;
  if ('name' in part && locals.some((local) => local === part.name)) return true;
  return Object.values(part).some((inner) => mentions(inner, locals));
}

/** Rewrites a parsed expression so that its operations call an Evaluation, and its references read `@0`, `@1`... */
export class Rewriter {
  readonly chains: Chain[] = [];
  #nodes = 0;
  #depth = 0;

  constructor(private readonly names: Names) {}

  rewrite(given: Node | undefined, locals: readonly string[] = []): Node {
    if (!given) throw new InputError('the expression is incomplete');
    if (++this.#depth > DEEPEST) throw new InputError(`the expression is nested deeper than ${DEEPEST} levels`);
    this.#nodes++;
    const chain = this.#chain(given, locals);
    const result = chain
      ? node({
          case: 'identExpr',
          value: { $typeName: 'cel.expr.Expr.Ident', name: `@${this.chains.push(chain) - 1}` },
        })
      : this.#operation(given, locals);
    this.#depth--;
    return result;
  }

  #chain({ exprKind }: Node, locals: readonly string[]): Chain | undefined {
    if (exprKind.case === 'identExpr') {
      const { name } = exprKind.value;
      const isType = TYPE_NAMES.includes(name) && !this.names.isDeclared(name);
      return isType || name === RESULT || locals.includes(name) ? undefined : { name, keys: [] };
    }
    if (exprKind.case === 'callExpr' && exprKind.value.function === 'ref' && !exprKind.value.target) {
      const name = constantKey(exprKind.value.args[0]);
      if (typeof name === 'string' && exprKind.value.args.length === 1) return { name, keys: [] };
      throw new InputError('ref() takes one name in quotes');
    }
    let [base, key]: [Node | undefined, Key | Node | undefined] = [undefined, undefined];
    if (exprKind.case === 'selectExpr' && !exprKind.value.testOnly)
      [base, key] = [exprKind.value.operand, exprKind.value.field];
    else if (exprKind.case === 'callExpr' && exprKind.value.function === '_[_]') {
      const [target, index] = exprKind.value.args;
      if (!mentions(index, locals)) [base, key] = [target, constantKey(index) ?? index];
    }
    if (this.names.wholeValues || !base || key === undefined) return undefined;
    const chain = this.#chain(base, locals);
    return chain && { name: chain.name, keys: [...chain.keys, key] };
  }

  #decided(given: Node | undefined, locals: readonly string[]): Node {
    return call('@decide', this.rewrite(given, locals));
  }

  #operation(given: Node, locals: readonly string[]): Node {
    const { exprKind } = given;
    switch (exprKind.case) {
      case 'selectExpr': {
        const { operand, field, testOnly } = exprKind.value;
        return call(testOnly ? '@has' : '@index', this.rewrite(operand, locals), text(field));
      }
      case 'callExpr':
        return this.#call(exprKind.value, locals);
      case 'listExpr':
        return list(exprKind.value.elements.map((element) => this.rewrite(element, locals)));
      case 'structExpr': {
        const entries = exprKind.value.entries.map((entry) => {
          if (entry.keyKind.case !== 'mapKey') throw new InputError('the keys of a map take quotes: {"key": value}');
          const keyKind = { case: 'mapKey' as const, value: this.#decided(entry.keyKind.value, locals) };
          return { ...entry, keyKind, value: this.rewrite(entry.value, locals) };
        });
        return node({ case: 'structExpr', value: { ...exprKind.value, entries } });
      }
      case 'comprehensionExpr': {
        const loop = exprKind.value;
        const iterRange = this.#decided(loop.iterRange, locals);
        const inner = [...locals, loop.iterVar];
        const before = this.#nodes;
        const [loopStep, condition] = [this.rewrite(loop.loopStep, inner), this.rewrite(loop.loopCondition, inner)];
        const cost = literal({ case: 'doubleValue', value: (this.#nodes - before) / 2 });
        const loopCondition = call('@step', condition, cost);
        return node({ case: 'comprehensionExpr', value: { ...loop, iterRange, loopStep, loopCondition } });
      }
      default:
        return given;
    }
  }

  #call({ function: name, target, args }: Kind<'callExpr'>, locals: readonly string[]): Node {
    const all = (nodes: Node[]): Node[] => nodes.map((each) => this.rewrite(each, locals));
    const [first, second] = args;
    if (LOGIC.includes(name)) return call(name, ...args.map((each) => this.#decided(each, locals)));
    if (name === '_?_:_') return call(name, this.#decided(first, locals), ...all(args.slice(1)));
    if (name === '@not_strictly_false') return call(name, ...all(args));
    if (name === '_[_]') return call('@index', ...all(args));
    if (name === '_+_' && first && identifier(first) === RESULT && second?.exprKind.case === 'listExpr') {
      return call('@append', first, ...all(second.exprKind.value.elements));
    }
    const helper = own(HELPERS, name);
    const operands = target ? [target, ...args] : args;
    if (!helper && !isLibraryFunction(name)) {
      const cure = /^len(gth)?$/.test(name) ? '; use size()' : didYouMean(name, [...Object.keys(HELPERS), ...COMMON]);
      throw new InputError(`unknown function ${name}()${cure}`);
    }
    if (helper && operands.length > helper.parameters.length) {
      throw new InputError(`${name}() takes at most ${helper.parameters.length} arguments`);
    }
    return call(target ? '@method' : '@function', text(name), list(all(operands)));
  }
}
