import { differences, isEmpty, matches } from '../providers/compare.ts';
import type { ResourceType } from '../providers/contract.ts';
import { fillDefaults, withDefaults } from '../providers/defaults.ts';
import { childSchema, hasTrait, inputsSchema, type Schema } from '../providers/schema.ts';
import { equal, hasSecret, hasUnknown, isMap, mapValues, own, put, reveal, Secret, toJson } from '../values/value.ts';
import type { Json, Value, ValueMap } from '../values/value.ts';
import { overlay, parsePattern, partAt, type Keys } from './property-path.ts';

export interface Change {
  keys: Keys;
  /** What the cloud holds, or was last told where it cannot be read. */
  before: Value | undefined;
  after: Value | undefined;
  replaces: boolean;
  /** It undoes drift, and is no edit. */
  corrects: boolean;
}

export interface Diff {
  changes: Change[];
  /** What to store as applied: the declared inputs, with the old values where changes are ignored. */
  applied: ValueMap;
  /** What the resource is to hold: `applied`, with the live values where drift is left alone. */
  target: ValueMap;
}

export interface DiffRequest {
  old: ValueMap;
  next: ValueMap;
  live: ValueMap;
  correct: boolean;
  ignoreChanges?: readonly string[];
  replaceOnChanges?: readonly string[];
  /** Nothing was applied before, so what cannot be read and would force a replacement is taken to match. */
  adopting?: boolean;
}

/** The three sides of one place, without secret marks. */
interface Place {
  schema: Schema;
  keys: Keys;
  old: Value | undefined;
  next: Value | undefined;
  live: Value | undefined;
  replaces: boolean;
}

/** Whether `next` lacks a key that `old` has, where lacking it means something. */
function dropsKeys(schema: Schema, old: Value | undefined, next: Value | undefined): boolean {
  if (Array.isArray(old) && Array.isArray(next)) {
    return old.some((item, index) => dropsKeys(childSchema(schema, 0), item, next[index]));
  }
  if (!isMap(old) || !isMap(next)) return false;
  return Object.entries(old).some(([key, item]) => {
    const child = childSchema(schema, key);
    return Object.hasOwn(next, key)
      ? dropsKeys(child, item, next[key])
      : !child.computed && !equal(item, child.default);
  });
}

/** Only the parts whose change forces a replacement. */
function forcingParts(schema: Schema, value: Value | undefined): Value | undefined {
  if (!hasTrait(schema, 'replaces') || value === undefined) return undefined;
  if (schema.replaces || (!Array.isArray(value) && !isMap(value))) return value;
  if (Array.isArray(value)) return value.map((item) => forcingParts(childSchema(schema, 0), item) ?? null);
  const parts = mapValues(value, (item, key) => forcingParts(childSchema(schema, key), item));
  return Object.keys(parts).length > 0 ? parts : undefined;
}

/** Whether an edit needs a write, given what the cloud holds already. */
function editChanges({ schema, old, next, live }: Place): boolean {
  if (hasUnknown(next) || hasUnknown(live)) return true;
  const wanted = (next ?? schema.default) as Json | undefined;
  if (wanted === undefined) return !schema.computed && (hasTrait(schema, 'writeOnly') || !isEmpty(live as Json));
  if (hasTrait(schema, 'writeOnly')) {
    return !equal(fillDefaults(schema, wanted), fillDefaults(schema, old ?? schema.default ?? null));
  }
  if (schema.type === 'any') return !equal(wanted, live);
  return !matches(schema, wanted, live as Json | undefined) || dropsKeys(schema, old, next);
}

class Differ {
  readonly changes: Change[] = [];

  constructor(private readonly request: DiffRequest) {}

  /** Notes the changes at and below a place, and returns what the place is to hold. */
  visit(place: Place): Value | undefined {
    const { schema, old, next, live } = place;
    const whole = schema.normalize !== undefined || schema.matches !== undefined || schema.writeOnly;
    const hasKeys = schema.type === 'object' || schema.type === 'map' || schema.type === 'any';
    if (hasKeys && !whole && isMap(next) && isMap(live) && (old === undefined || isMap(old))) {
      return this.visitKeys(place, old, next, live);
    }
    return equal(old, next) ? this.visitUnedited(place) : this.visitEdited(place);
  }

  private visitKeys(place: Place, old: ValueMap | undefined, next: ValueMap, live: ValueMap): ValueMap {
    const { schema } = place;
    const ownedWhole = schema.type === 'map' && !schema.partial;
    const target: ValueMap = {};
    for (const key of Object.keys({ ...old, ...next, ...(ownedWhole && live) })) {
      const child: Place = {
        schema: childSchema(schema, key),
        keys: [...place.keys, key],
        old: own(old, key),
        next: own(next, key),
        live: own(live, key),
        replaces: place.replaces || schema.replaces === true,
      };
      // In a map, a key with an empty value is still a key.
      const keyDiffers = schema.type === 'map' && (child.next === undefined) !== (child.live === undefined);
      const value = keyDiffers ? this.visitKey(child, old === undefined) : this.visit(child);
      if (value !== undefined) put(target, key, value);
    }
    return target;
  }

  private visitKey(place: Place, newlyOwned: boolean): Value | undefined {
    const edited = newlyOwned || !equal(place.old, place.next);
    if (!edited && !this.request.correct) return place.live;
    this.note(place, { corrects: !edited });
    return place.next;
  }

  private visitUnedited(place: Place): Value | undefined {
    const { schema, next, live } = place;
    if (next === undefined || hasUnknown(next) || hasUnknown(live)) return next;
    const drift = differences(schema, next as Json, live as Json | undefined);
    if (drift.length > 0 && !this.request.correct) return live;
    for (const { keys, desired, actual } of drift) {
      this.note(place, { keys: [...place.keys, ...keys], before: actual, after: desired, corrects: true });
    }
    return next;
  }

  private visitEdited(place: Place): Value | undefined {
    const { schema, old, next } = place;
    const assumed = this.request.adopting && schema.writeOnly && (place.replaces || schema.replaces);
    if (!assumed && editChanges(place)) this.note(place, schema.writeOnly ? { before: old } : {});
    return next;
  }

  private note(place: Place, facts: Partial<Change>): void {
    const { schema, keys, next, live } = place;
    const replaces = place.replaces || schema.replaces === true || this.forcesBelow(place);
    this.changes.push({ keys, before: live, after: next, replaces, corrects: false, ...facts });
  }

  private forcesBelow({ schema, old, next, live }: Place): boolean {
    const wanted = forcingParts(schema, next);
    if (wanted === undefined) return !schema.computed && forcingParts(schema, old) !== undefined;
    if (hasUnknown(wanted) || hasUnknown(live)) return !equal(wanted, forcingParts(schema, old));
    return !matches(schema, wanted as Json, forcingParts(schema, live) as Json | undefined);
  }
}

export function changedProperties(changes: readonly Change[]): Set<string> {
  return new Set(changes.map((change) => String(change.keys[0])));
}

/** The properties whose change forces a replacement by the type's own rule, or by `replaceOnChanges`. */
function alsoReplacing(type: ResourceType, request: DiffRequest, diff: Diff): Set<string> {
  const before = { ...request.old, ...request.live };
  const patterns = (request.replaceOnChanges ?? []).map(parsePattern);
  const undone = overlay(diff.applied, request.old, patterns);
  const corrected = overlay(diff.target, before, patterns);
  const names = diff.changes.flatMap(({ keys, corrects }) => {
    const [left, right] = corrects ? [corrected, diff.target] : [undone, diff.applied];
    return equal(partAt(left, keys), partAt(right, keys)) ? [] : [String(keys[0])];
  });
  if (type.replacedBy && !hasUnknown(before)) {
    // What is still unknown is judged when the step is about to run.
    const after = mapValues(diff.target, (value, name) => (hasUnknown(value) ? own(before, name) : value));
    names.push(...type.replacedBy(withDefaults(type, toJson(before)), withDefaults(type, toJson(after))));
  }
  return new Set(names);
}

/** Puts back the marks that the comparison took off. Keys inside a secret are secret too, so the change moves up. */
function hideSecrets(change: Change, sides: ValueMap[]): Change {
  const depth = change.keys.findIndex((_, i) =>
    sides.some((side) => partAt(side, change.keys.slice(0, i + 1)) instanceof Secret),
  );
  if (depth < 0 && !sides.some((side) => hasSecret(partAt(side, change.keys)))) return change;
  const hide = (value: Value | undefined): Value | undefined => (value === undefined ? undefined : new Secret(value));
  const keys = depth < 0 ? change.keys : change.keys.slice(0, depth + 1);
  return { ...change, keys, before: hide(change.before), after: hide(change.after) };
}

/** A preview may be unable to open the stored secrets. It takes them to be unchanged, as they mostly are. */
function assumeUnchanged(old: Value, next: Value | undefined): Value {
  if (next === undefined || !hasUnknown(old)) return old;
  if (old instanceof Secret) return hasSecret(next) ? next : old;
  if (Array.isArray(old)) return old.map((item, index) => assumeUnchanged(item, partAt(next, [index])));
  return isMap(old) ? mapValues(old, (item, key) => assumeUnchanged(item, partAt(next, [key]))) : old;
}

/** A three-way comparison of what was applied, what is declared now, and what the cloud was last seen to hold. */
export function diffInputs(type: ResourceType, given: DiffRequest): Diff {
  const request = { ...given, old: assumeUnchanged(given.old, given.next) as ValueMap };
  const ignored = (request.ignoreChanges ?? []).map(parsePattern);
  const applied = overlay(request.next, request.old, ignored);
  const [old, live] = [reveal(request.old), reveal(request.live)];
  const differ = new Differ(request);
  const root = { schema: inputsSchema(type), keys: [], replaces: false };
  const merged = differ.visit({ ...root, old, next: reveal(applied), live: overlay(live, old, ignored) }) as ValueMap;
  const liveInputs = mapValues(live, (value, name) => ((own(type.inputs, name) ?? own(old, name)) ? value : undefined));
  const diff = { changes: differ.changes, applied, target: overlay(merged, { ...old, ...liveInputs }, ignored) };
  if (diff.changes.length === 0) return diff;
  const replacing = alsoReplacing(type, request, diff);
  const changes = diff.changes.map((change) => {
    const replaces = change.replaces || replacing.has(String(change.keys[0]));
    return hideSecrets({ ...change, replaces }, [request.old, applied, request.live]);
  });
  return { ...diff, changes };
}
