import { randomInt } from 'node:crypto';

/** `count` independent, uniform choices. */
export function pick(choices: readonly string[], count: number): string[] {
  return Array.from({ length: count }, () => choices[randomInt(choices.length)] ?? '');
}
