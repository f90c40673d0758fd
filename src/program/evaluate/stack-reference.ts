import { InputError } from '../../values/problem.ts';
import { hasSecret, UNKNOWN, type ValueMap } from '../../values/value.ts';
import { fields, optional, text } from '../functions/readers.ts';
import { readKnown } from './access.ts';
import { asEntity } from './entity.ts';
import type { Frame } from './run.ts';
import type { Tracked } from './term.ts';

const OBJECT_NAME = /^[a-z0-9][a-z0-9.-]{0,252}$/;

/** The outputs of the Stack `name`, `namespace/name` or, as in Pulumi, `organization/namespace/name`. */
export async function stackOutputs(target: Tracked, frame: Frame): Promise<ValueMap | undefined> {
  const { sources } = frame.scope.run;
  const written = readKnown(target, text);
  if (written === undefined && target.flaw) return undefined;
  const [name = '', namespace = sources.stack.namespace, , ...rest] = (written ?? '').split('/').reverse();
  if (rest.length > 0 || !OBJECT_NAME.test(name) || !OBJECT_NAME.test(namespace)) {
    throw new InputError('expected the name of a Stack, or namespace/name');
  }
  const label = `${namespace}/${name}`;
  if (namespace === sources.stack.namespace && name === sources.stack.name) {
    throw new InputError(`a Stack may not reference itself: ${label} -> ${label}`);
  }
  const outputs = await sources.stackOutputs(namespace, name);
  return outputs && asEntity(outputs, { kind: 'stack', label: `Stack ${label}` });
}

/** What a `StackReference` resource offers. As in Pulumi, it names the Stack itself unless its properties do. */
export async function stackReference(properties: Tracked, ownName: string, frame: Frame): Promise<Tracked> {
  const given = readKnown(properties, fields({ name: optional(text) }));
  if (!given && properties.flaw) return { ...properties, value: UNKNOWN };
  const name = given?.name ?? ownName;
  const outputs = await stackOutputs({ ...properties, value: name }, frame);
  const offered = {
    name,
    outputs: outputs ?? UNKNOWN,
    secretOutputNames: outputs ? Object.keys(outputs).filter((key) => hasSecret(outputs[key])) : UNKNOWN,
  };
  return { ...properties, value: asEntity(offered, { kind: 'lookup', label: 'a StackReference' }) };
}
