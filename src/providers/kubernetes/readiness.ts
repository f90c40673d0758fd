import { isMap } from '../../values/value.ts';
import { compileJsonPath, reads } from './json-path.ts';
import type { LiveObject } from './manifest.ts';

export const WAIT_FOR = 'pulumi.com/waitFor';
export const WAIT_FOR_FORMS =
  'must be condition=Type, condition=Type=Status, jsonpath={.path}, jsonpath={.path}=value, or a JSON list of these';

export interface Expectation {
  /** Names a condition, but no path or value, which could be secret. */
  description: string;
  metBy(object: LiveObject): boolean;
}

const LONGEST_TEXT = 2000;

/** A status that was written for an earlier spec vouches for nothing. */
function isCurrent(part: unknown, { metadata }: LiveObject): boolean {
  const observed = isMap(part) ? part.observedGeneration : undefined;
  return typeof observed !== 'number' || observed >= (metadata.generation ?? 0);
}

export function condition(type: string, status = 'True'): Expectation {
  const is = (value: unknown, text: string): boolean =>
    typeof value === 'string' && value.toLowerCase() === text.toLowerCase();
  return {
    description: `the condition ${type}=${status}`,
    metBy(object): boolean {
      const conditions = isMap(object.status) ? object.status.conditions : undefined;
      if (!Array.isArray(conditions) || !isCurrent(object.status, object)) return false;
      return conditions.some(
        (item: unknown) => isMap(item) && is(item.type, type) && is(item.status, status) && isCurrent(item, object),
      );
    },
  };
}

function parseOne(text: unknown): Expectation | undefined {
  if (typeof text !== 'string') return undefined;
  const [, type, status] = /^condition=([\w./-]+)(?:=(\w+))?$/.exec(text) ?? [];
  if (type) return condition(type, status);

  const [, path, wanted] = /^jsonpath=\{\$?([^}]+)\}(?:=(.+))?$/.exec(text) ?? [];
  const select = path === undefined ? undefined : compileJsonPath(path);
  if (!select) return undefined;
  return {
    description: `the JSONPath in ${WAIT_FOR}`,
    metBy: (object) =>
      isCurrent(object.status, object) && select(object).some((found) => wanted === undefined || reads(found, wanted)),
  };
}

/** Undefined when the annotation's text has none of the known forms. */
export function parseWaitFor(text: string): Expectation[] | undefined {
  if (text.length > LONGEST_TEXT) return undefined;
  let parts: unknown[] = [text.trim()];
  try {
    if (text.trim().startsWith('[')) parts = JSON.parse(text) as unknown[];
  } catch {
    return undefined;
  }
  const expectations = parts.flatMap((part) => parseOne(part) ?? []);
  return expectations.length === parts.length ? expectations : undefined;
}
