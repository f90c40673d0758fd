import { InputError } from '../values/problem.ts';
import { LIMITS } from './limits.ts';

export function checkName(name: string): string {
  if (name === '' || name.length > LIMITS.nameLength) {
    throw new InputError(`a name has 1 to ${LIMITS.nameLength} characters`);
  }
  if (/[/[\]\p{Cc}]/u.test(name)) throw new InputError('a name may not hold "/", "[", "]" or a control character');
  return name;
}

export function childPath(parent: string, name: string): string {
  return parent === '' || name === '' ? parent + name : `${parent}/${name}`;
}

export function elementName(name: string, key: string | undefined): string {
  if (key === undefined) return name;
  return `${name}[${/^[\w-]+$/.test(key) ? key : JSON.stringify(key)}]`;
}
