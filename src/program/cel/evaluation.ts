import { celList, celType, isCelError, isCelList, isCelMap, isCelUint, type CelValue } from '@bufbuild/cel';
import { InputError } from '../../values/problem.ts';
import { hasSecret, hasUnknown, own, reveal, Secret, Unknown, UNKNOWN } from '../../values/value.ts';
import { accessValue } from '../evaluate/access.ts';
import { idOrSelf } from '../evaluate/entity.ts';
import { checkBytes, checkSize, measure, opened, plain } from '../evaluate/plain.ts';
import { costOfCall } from '../functions/pure.ts';
import { within } from '../functions/readers.ts';
import { COSTS, formatCount, LIMITS } from '../limits.ts';
import { fromCel, originOf, toCel } from './convert.ts';
import { HELPERS } from './helpers.ts';
import { callLibrary } from './library.ts';

const NOT_KNOWN = toCel(UNKNOWN);
const ARITHMETIC = ['_+_', '_-_', '_*_', '_/_'];
const ERROR_COST = 20;
const LONGEST_PATTERN = 2048;

function isCollection(value: CelValue | undefined): boolean {
  return isCelList(value) || isCelMap(value);
}

/** Matching takes time in proportion to the text and to the compiled pattern, in which `x{50}` is fifty `x`. */
function matchCost(text: string, pattern: string): number {
  if (pattern.length > LONGEST_PATTERN) throw new InputError(`a pattern has at most ${LONGEST_PATTERN} characters`);
  const repeats = [...pattern.matchAll(/\{(?:\d+,)?(\d+),?\}/g)].map(([, count]) => Math.max(1, Number(count)));
  const size =
    pattern.length *
    Math.min(
      1000,
      repeats.reduce((product, count) => product * count, 1),
    );
  return size / 4 + (size * text.length) / 128;
}

/**
 * One evaluation of one expression. The library knows nothing of costs, unknowns or secrets, so every operation is
 * routed through here. An operation on an unknown gives an unknown; looking into a secret makes the result secret.
 */
export class Evaluation {
  cost = 0;
  secret = false;
  /** A condition was unknown, so an error may be no more than that. */
  undecided = false;
  readonly #growing = new WeakMap<object, CelValue[]>();

  /** Once the limit is passed every further operation fails, so `||` cannot swallow it. */
  spend(cost: number): void {
    this.cost += cost;
    if (this.cost < LIMITS.expressionCost) return;
    throw new InputError(`the expression costs more than the limit of ${formatCount(LIMITS.expressionCost)}`);
  }

  /** For a condition, a key or the range of a loop, with which CEL itself must work. */
  decide(value: CelValue): CelValue {
    const content = this.#open(value);
    if (isCelList(content) || isCelMap(content)) this.spend(content.size / 8);
    if (content !== NOT_KNOWN) return content;
    this.undecided = true;
    throw new InputError('a value is not known yet');
  }

  /** Adds to the result of `map` or `filter` in place: a copy for each item would take quadratic time. */
  append(result: CelValue, item: CelValue): CelValue {
    const items = (isCelList(result) && this.#growing.get(result)) || [];
    if (items.push(item) > 1) return result;
    const list = celList(items);
    this.#growing.set(list, items);
    return list;
  }

  call(name: string, isMethod: boolean, given: CelValue[]): CelValue {
    this.spend(1);
    const helper = own(HELPERS, name);
    if (helper) {
      const values = given.map(fromCel);
      this.spend(costOfCall(helper, values));
      const result = within(`${name}()`, () => helper.call(values));
      this.spend(measure(result).bytes * COSTS.byte);
      return toCel(result);
    }
    const operands = given.map((operand) => this.#open(operand));
    if (operands.includes(NOT_KNOWN)) return NOT_KNOWN;
    return this.#shallow(name, operands) ?? this.#library(name, isMethod, operands);
  }

  index(target: CelValue, given: CelValue): CelValue {
    this.spend(1);
    const [container, key] = [this.#open(target), this.#open(given)];
    if (container === NOT_KNOWN || key === NOT_KNOWN) return NOT_KNOWN;
    const found = this.#member(container, key);
    if (found !== undefined) return found;
    const name = fromCel(key);
    if (typeof name !== 'string' && typeof name !== 'number') throw new InputError('a key must be text or a number');
    // The error looks through the keys for one to suggest.
    this.spend(ERROR_COST + (isCelMap(container) ? container.size * 4 : 0));
    return toCel(accessValue(fromCel(container), name, this.secret));
  }

  /** `null` means absent. */
  has(target: CelValue, key: CelValue): CelValue {
    const container = this.#open(target);
    if (container === NOT_KNOWN) return NOT_KNOWN;
    if (container !== null && !isCelMap(container)) throw new InputError('has() needs a map');
    const found = this.#member(container, key) ?? null;
    const origin = originOf(found);
    const content = origin === undefined ? found : opened(origin);
    return content instanceof Unknown ? NOT_KNOWN : content !== null;
  }

  #member(container: CelValue, key: CelValue): CelValue | undefined {
    const scalar = isCelUint(key) ? key.value : key;
    if (typeof scalar === 'object') return undefined;
    // To look a number up, the library goes through all of a map's keys.
    if (isCelMap(container) && typeof scalar !== 'string') this.spend(container.size / 8);
    if (isCelMap(container)) return container.get(scalar);
    return isCelList(container) && typeof scalar === 'bigint' ? container.get(Number(scalar)) : undefined;
  }

  #open(value: CelValue): CelValue {
    const origin = originOf(value);
    if (!(origin instanceof Secret)) return value;
    this.secret = true;
    return toCel(origin.reveal());
  }

  /** Operations that do not look at the items of a list or a map, which may then be unknown or secret. */
  #shallow(name: string, operands: CelValue[]): CelValue | undefined {
    const [first = null, second = null] = operands;
    if (name === 'size' && operands.length === 1 && (isCelList(first) || isCelMap(first))) return BigInt(first.size);
    if (name === '@in' && (isCelMap(second) || second === null)) return this.has(second, first);
    if ((name === '_==_' || name === '_!=_') && operands.includes(null))
      return (first === second) === (name === '_==_');
    if (name !== '_+_' || !isCelList(first) || !isCelList(second)) return undefined;
    this.spend((first.size + second.size) / 2);
    return celList([...first, ...second]);
  }

  /** The operand as data: resources become ids, and secrets within it are opened. */
  #data(operand: CelValue, keepResource: boolean): CelValue {
    if (typeof operand === 'string' || operand instanceof Uint8Array) this.spend(operand.length * COSTS.byte);
    if (!isCollection(operand)) return operand;
    const value = fromCel(operand);
    if (keepResource) return operand;
    checkSize(value);
    this.spend(measure(value).bytes * COSTS.byte);
    const data = plain(idOrSelf(value));
    if (hasUnknown(data)) return NOT_KNOWN;
    this.secret ||= hasSecret(data);
    const open = reveal(data);
    return open === value ? operand : toCel(open);
  }

  #library(name: string, isMethod: boolean, given: CelValue[]): CelValue {
    let operands = given.map((operand) => this.#data(operand, name === 'type' || name === 'dyn'));
    if (operands.includes(NOT_KNOWN)) return NOT_KNOWN;
    // YAML does not tell 2.0 from 2, so whole numbers must mix with the others.
    if (ARITHMETIC.includes(name) && operands.some((operand) => typeof operand === 'number')) {
      operands = operands.map((operand) => (typeof operand === 'bigint' ? Number(operand) : operand));
    }
    const [first, second] = operands;
    if (typeof first === 'string' && typeof second === 'string') {
      if (name === 'matches') this.spend(matchCost(first, second));
      if (name === 'lastIndexOf') this.spend((first.length * second.length) / 512);
    }
    // These build a locale's formatter for each number or date.
    if (name === 'format' && isCelList(second)) this.spend(second.size * 20);
    if (name.startsWith('get') && second !== undefined) this.spend(100);
    const asMethod = isMethod || name === 'matches';
    const result = asMethod ? callLibrary(name, first, operands.slice(1)) : callLibrary(name, undefined, operands);
    const label = /^\w+$/.test(name) && !name.startsWith('_') ? `${name}()` : `"${name.replace(/[_@]/g, '')}"`;
    if (result === undefined) {
      const types = operands.map((operand) => celType(operand).name).join(', ');
      const cure = name === '_+_' && types.includes('string') ? '; turn the other into text with string()' : '';
      throw new InputError(`${label} does not take (${types})${cure}`);
    }
    if (isCelError(result)) {
      this.spend(ERROR_COST);
      throw new InputError(
        `${label} failed${this.secret ? ' on a secret value' : `: ${result.message.slice(0, 200)}`}`,
      );
    }
    if (typeof result === 'string') checkBytes(result.length);
    return result;
  }
}
