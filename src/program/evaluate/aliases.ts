import { shortToken } from '../../providers/tokens.ts';
import { InputError } from '../../values/problem.ts';
import { isMap } from '../../values/value.ts';
import { boolean, fields, listOf, look, optional, text, type Reader } from '../functions/readers.ts';
import { LIMITS } from '../limits.ts';
import { checkName, childPath, elementName } from '../paths.ts';
import type { Declaration } from './declare.ts';
import { entityOf } from './entity.ts';
import type { Scope } from './run.ts';

/** An old path, or an old name and the path of the instance that it was in. Either part may be unchanged. */
type Alias = string | { name?: string | undefined; within?: string | undefined; type?: string | undefined };

/** The alias of an instance whose children were once declared beside it. */
const HERE = '.';

const oldParent: Reader<string | undefined> = (value, taint) => {
  const entity = entityOf(value);
  // A resource as the parent never showed in a path.
  if (entity?.kind === 'resource') return undefined;
  return entity?.kind === 'instance' ? entity.path : text(value, taint);
};

const parts = fields({
  name: optional(text),
  parent: optional(oldParent),
  noParent: optional(boolean),
  type: optional(text),
});

const alias: Reader<Alias> = (value, taint) => {
  if (isMap(look(value, taint))) {
    const { name, parent, noParent, type } = parts(value, taint);
    return {
      name: name === undefined || name.endsWith(']') ? name : checkName(name),
      within: noParent ? '' : parent,
      type,
    };
  }
  const path = text(value, taint);
  if (path.startsWith('urn:')) throw new InputError('a URN means nothing here; give the old path, such as site/bucket');
  if (path === '') throw new InputError('an alias may not be empty');
  return path;
};

export const aliases: Reader<Alias[]> = (value, taint) =>
  listOf(optional(alias))(value, taint).filter((each) => each !== undefined);

export function namesOtherType(given: readonly Alias[], type: string): boolean {
  return given.some((each) => typeof each !== 'string' && shortToken(each.type ?? type) !== shortToken(type));
}

/** Every path that a resource or an instance may have had, going by its own aliases and by those around it. */
export function oldPaths(given: readonly Alias[], declaration: Declaration, scope: Scope): string[] {
  const { name, key, path, aliasesPerElement } = declaration;
  const places = [scope.path, ...scope.oldPaths];
  const keyed = (old: string): string => (aliasesPerElement || old.endsWith(']') ? old : elementName(old, key));
  const beside = (old: string): string[] => places.map((place) => childPath(place, old));
  const paths = new Set(beside(elementName(name, key)));
  for (const each of given) {
    let found: string[];
    if (each === HERE) found = beside('');
    else if (typeof each === 'string') {
      // Inside a Component it may be a sibling's old name, or a path from the Stack, unless the Stack still has that.
      const stillDeclared = scope.path !== '' && scope.run.stack.block.resources.has(each);
      found = [...beside(keyed(each)), ...(stillDeclared ? [] : [keyed(each)])];
    } else {
      const old = each.name === undefined ? elementName(name, key) : keyed(each.name);
      found = each.within === undefined ? beside(old) : [childPath(each.within, old)];
    }
    for (const old of found) paths.add(old);
    if (paths.size > LIMITS.aliases) throw new InputError(`the aliases give more than ${LIMITS.aliases} old paths`);
  }
  paths.delete(path);
  return [...paths];
}
