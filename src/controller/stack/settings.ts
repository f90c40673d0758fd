import type { Stack } from '../../api/stack.ts';
import type { StackSettings } from '../../engine/environment.ts';
import type { DestroyRequest } from '../../engine/plan/destroy.ts';
import { digest } from '../../values/canonical.ts';
import { isMap, own, type Json } from '../../values/value.ts';
import { nameOf } from '../core-kinds.ts';

/** A program too deep to hash is refused when it is read, and its Stack must still be able to go. */
function hashProgram(blocks: unknown[]): string {
  try {
    return digest(blocks);
  } catch (error) {
    if (error instanceof RangeError) return 'too deep';
    throw error;
  }
}

export function settingsOf(stack: Stack, installation: string): StackSettings {
  const { config, variables, resources, outputs, files, providers, suspend: _, ...rest } = stack.spec;
  const programHash = hashProgram([config, variables, resources, outputs, files, providers]);
  return {
    installation,
    ...nameOf(stack),
    uid: stack.metadata.uid ?? '',
    approval: rest.approval,
    drift: rest.drift.policy,
    programHash,
    specHash: digest([programHash, rest]),
  };
}

const child = (value: Json | undefined, key: string): Json | undefined => (isMap(value) ? own(value, key) : undefined);
const literal = (value: Json | undefined): boolean | undefined => (typeof value === 'boolean' ? value : undefined);

/** What a destroy takes from the spec: only literal values, since no expression is evaluated. */
export function destroyRequest({ spec }: Stack): DestroyRequest {
  return {
    retain: spec.deletionPolicy === 'Retain',
    overrides(path) {
      const [name = '', , inside] = /^([^/[]+)(\[(?:"(?:[^"\\]|\\.)*"|[^\]]*)\])?(\/)?/.exec(path)?.slice(1) ?? [];
      const entry = own(spec.resources, name);
      const options = child(entry, 'options');
      // Where nothing can be inherited, taking the option out says the same as false.
      const unprotected =
        entry !== undefined && !inside && ['protect', 'parent'].every((key) => child(options, key) === undefined);
      return {
        protect: unprotected ? false : literal(child(options, 'protect')),
        // A Component's input of that name may be meant for one of its buckets and not for another.
        forceDestroy: inside ? undefined : literal(child(child(entry, 'properties'), 'forceDestroy')),
      };
    },
  };
}
