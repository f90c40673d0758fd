import { InputError } from '../../values/problem.ts';
import { isMap, Secret, Unknown } from '../../values/value.ts';
import { boolean, text } from '../functions/readers.ts';
import { COSTS, formatCount, LIMITS } from '../limits.ts';
import { childPath, elementName } from '../paths.ts';
import { COUNT_HINT, type ResourceEntry } from '../syntax/block.ts';
import { isList, isTracked, membersOf, notKnownYet, readKnown } from './access.ts';
import { declare, pathIn } from './declare.ts';
import { idOrSelf } from './entity.ts';
import { evaluate } from './expression.ts';
import { mismatch } from './plain.ts';
import type { Frame } from './run.ts';
import { BROKEN, derive, Group, known, settle, settleAll, type Pending, type Term, type Tracked } from './term.ts';

interface Element {
  key: string;
  value: Pending;
  /** What the key came from. */
  source: Tracked;
}

const ELEMENT_NODES = 10;
const KEYS_HINT = 'give a map, such as ${zipMap(list.map(item, item.name), list)}';

/** The elements of a loop, or the flawed term that keeps them from being known. */
async function elementsOf(collection: Term): Promise<Element[] | Tracked> {
  const source = collection instanceof Group ? known(null) : collection;
  if (source.value instanceof Secret) throw new InputError('may not be secret, since its keys are shown in paths');
  const members = membersOf(collection);
  if (isTracked(members)) {
    if (members.flaw) return members;
    if (members.value === null) return [];
    if (members.value instanceof Unknown) throw notKnownYet(members);
    if (typeof members.value === 'number') throw new InputError(`expected a map or a list of text; ${COUNT_HINT}`);
    throw new InputError(mismatch('a map or a list of text', members.value));
  }
  if ((isList(members) ? members.length : members.size) > LIMITS.resources) {
    throw new InputError(`has more elements than the limit of ${formatCount(LIMITS.resources)} resources`);
  }
  if (!isList(members)) {
    const entries = [...members].filter(([, value]) => !('value' in value && value.value === null));
    return entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, value]) => ({ key, value, source }));
  }
  const elements = new Map<string, Element>();
  for (const item of await settleAll(members)) {
    if (item.value === null) continue;
    if (isMap(idOrSelf(item.value))) throw new InputError(`a list of maps has no stable keys; ${KEYS_HINT}`);
    const key = readKnown(item, text);
    if (key === undefined) return { ...item, value: BROKEN.value };
    if (elements.has(key))
      throw new InputError(`the list has ${JSON.stringify(key)} twice, and each key must be unique`);
    elements.set(key, { key, value: item, source: item });
  }
  return [...elements.values()];
}

/** Reads `when` or `name`. Its value is `null` if that failed. */
function readField(entry: ResourceEntry, field: 'when' | 'name', frame: Frame): Promise<Tracked> | Tracked {
  const expression = entry[field];
  if (!expression) return known(field === 'when' ? true : entry.key);
  return frame.scope.run.attempt(frame, [...entry.at, field], async () => {
    const tracked = await settle(evaluate(expression, frame));
    if (tracked.value === null && field === 'when') return { ...tracked, value: false };
    const value = field === 'when' ? readKnown(tracked, boolean, true) : readKnown(tracked, text);
    return { ...tracked, value: value ?? (tracked.flaw ? BROKEN.value : entry.key) };
  });
}

async function evaluateElement(entry: ResourceEntry, outer: Frame, element?: Element): Promise<Term> {
  const { scope } = outer;
  const { type, at, aliasesPerElement } = entry;
  const key = element?.key;
  let frame = { ...outer, path: childPath(scope.path, elementName(entry.key, key)) };
  if (element) {
    if (element.key.length > LIMITS.nameLength)
      throw new InputError(`a key has at most ${LIMITS.nameLength} characters`);
    const each = new Group(
      new Map([
        ['key', derive(element.key, [element.source])],
        ['value', element.value],
      ]),
    );
    frame.resolve = (name) => (name === 'each' ? each : outer.resolve(name));
  }
  const when = await readField(entry, 'when', frame);
  if (when.value !== true) return when.value === false ? derive(null, [when]) : when;
  const named = await readField(entry, 'name', frame);
  const name = named.value;
  if (typeof name !== 'string') return named;
  return scope.run.attempt(frame, entry.name ? [...at, 'name'] : at, async () => {
    frame = { ...frame, path: pathIn(scope, name, key) };
    const parts = await scope.run.work(() => ({
      properties: evaluate(entry.properties, frame),
      get: entry.get && evaluate(entry.get, frame),
      options: evaluate(entry.options, frame),
    }));
    if (type === undefined) return BROKEN;
    const sources = [when, named, ...(element ? [element.source] : [])];
    return declare({ type, name, key, path: frame.path, at, aliasesPerElement, sources, ...parts }, frame);
  });
}

/** A resource, a map of them by key for a loop, or `null` where `when` is false. */
export function evaluateEntry(entry: ResourceEntry, frame: Frame): Promise<Term> {
  const { run } = frame.scope;
  const { forEach } = entry;
  if (!forEach) return evaluateElement(entry, frame);
  const at = [...entry.at, 'forEach'];
  return run.attempt<Term>(frame, at, async () => {
    const elements = await elementsOf(await evaluate(forEach, frame));
    if (!Array.isArray(elements)) return elements;
    run.spend(elements.length * (entry.nodes + ELEMENT_NODES) * COSTS.node);
    const members = new Map<string, Pending>();
    for (const element of elements) {
      members.set(
        element.key,
        run.start(frame, at, () => evaluateElement(entry, frame, element)),
      );
    }
    return new Group(members);
  });
}
