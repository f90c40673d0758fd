import { mapValues, own } from '../../values/value.ts';
import type { Properties, Schema } from '../schema.ts';
import type { LooseMap } from './define.ts';

export type Attributes = Record<string, string>;
type Scalar = string | number | boolean;

export interface AttributeCodec<Name extends string> {
  read(attributes: Partial<Attributes>): Record<string, Scalar>;
  /** An absent value becomes the empty text that clears the attribute, unless AWS picks the value. */
  write(values: LooseMap, chosen?: (name: Name) => boolean): Attributes;
}

function parse(schema: Schema | undefined, text: string): Scalar {
  if (schema?.type === 'boolean') return text.toLowerCase() === 'true';
  return schema?.type === 'integer' ? Number(text) : text;
}

/** Translates between scalar properties and the APIs that hold settings as texts, each under a key. */
export function attributeCodec<P extends Properties>(
  properties: P,
  keys: Partial<Record<keyof P & string, string>>,
): AttributeCodec<keyof P & string> {
  const byName = keys as Attributes;
  return {
    read: (attributes) =>
      mapValues(byName, (key, name) => {
        const text = own(attributes, key);
        return text ? parse(properties[name], text) : undefined;
      }),
    write(values, chosen = () => true) {
      const written = Object.entries(byName).filter(
        ([name]) => chosen(name) && (values[name] !== undefined || !properties[name]?.computed),
      );
      return Object.fromEntries(
        written.map(([name, key]) => [key, String((values[name] as Scalar | undefined) ?? '')]),
      );
    },
  };
}

/** A create call has nothing to clear. */
export function withoutBlanks(attributes: Attributes): Attributes {
  return mapValues(attributes, (text) => (text === '' ? undefined : text));
}
