import { isMap, own } from '../../values/value.ts';
import type { Properties, Schema } from '../schema.ts';
import type { Loose, LooseMap } from './define.ts';

function capitalised(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function convert(schema: Schema, value: unknown, toSdk: boolean): unknown {
  if (schema.type === 'array' && Array.isArray(value)) return value.map((item) => convert(schema.items, item, toSdk));
  if (schema.type !== 'object' || !isMap(value)) return value;
  const entries = Object.entries(schema.properties).map(([name, inner]) => {
    const [from, to] = toSdk ? [name, capitalised(name)] : [capitalised(name), name];
    return [to, convert(inner, own(value, from), toSdk)];
  });
  return Object.fromEntries(entries.filter(([, converted]) => converted !== undefined));
}

/** For properties that the SDK spells the same but for the first letter, at any depth. Other keys are dropped. */
export function toSdkCase(properties: Properties, value: LooseMap | undefined): object | undefined {
  return convert({ type: 'object', properties }, value, true) as object | undefined;
}

export function fromSdkCase(properties: Properties, value: object | undefined): Record<string, Loose> | undefined {
  return convert({ type: 'object', properties }, value, false) as Record<string, Loose> | undefined;
}
