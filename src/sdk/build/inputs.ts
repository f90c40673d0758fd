import ts from 'typescript';
import type { Delivery } from '../../program/sandbox/protocol.ts';
import { mapValues, put, type Json, type JsonMap } from '../../values/value.ts';
import { errorAt, isFromSdk, type ComponentClass } from './source.ts';

const ABSENT = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;
const ANYTHING = ts.TypeFlags.Any | ts.TypeFlags.Unknown;
const DEEPEST = 16;

/** What one TypeScript type means: its declaration in `spec.inputs`, and how the code wants its values. */
interface Inferred {
  schema: JsonMap;
  delivery: Delivery;
}

/** Where in the args a type stands. */
interface Trail {
  name: string;
  node: ts.Node;
  enclosing: readonly ts.Type[];
}

function alternatives(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

function scalarKind(type: ts.Type): string | undefined {
  if (type.isIntersection()) return type.types.map(scalarKind).find((kind) => kind !== undefined);
  if (type.flags & ts.TypeFlags.StringLike) return 'string';
  if (type.flags & ts.TypeFlags.NumberLike) return 'number';
  return type.flags & ts.TypeFlags.BooleanLike ? 'boolean' : undefined;
}

function commentBefore(node: ts.Node): string {
  return node.getFullText().slice(0, node.getLeadingTriviaWidth());
}

/** As in TSDoc, the text of `@default` is a literal: JSON, or else text with or without single quotes. */
function parseDefault(text: string, type: Json | undefined): Json {
  if (type === 'string' && !text.startsWith('"')) return text.replace(/^(['`])(.*)\1$/s, '$2');
  try {
    return JSON.parse(text) as Json;
  } catch {
    return text;
  }
}

class Inference {
  constructor(private readonly checker: ts.TypeChecker) {}

  fieldsOf(type: ts.Type, trail: Trail): Record<string, Inferred> {
    const fields: Record<string, Inferred> = {};
    for (const field of this.checker.getPropertiesOfType(type)) {
      const name = trail.name ? `${trail.name}.${field.name}` : field.name;
      put(fields, field.name, this.#field(field, { ...trail, name, node: field.declarations?.[0] ?? trail.node }));
    }
    return fields;
  }

  #field(field: ts.Symbol, trail: Trail): Inferred {
    const { schema, delivery } = this.#value(this.checker.getTypeOfSymbol(field), trail);
    const tags = new Map(field.getJsDocTags().map(({ name, text }) => [name, ts.displayPartsToString(text).trim()]));
    const description = ts.displayPartsToString(field.getDocumentationComment(this.checker));
    const fallback = tags.get('default') ?? tags.get('defaultValue');
    if (tags.size === 0 && /@(secret|default)/.test(commentBefore(trail.node))) {
      const cure = 'start it with /** on a line of its own';
      throw errorAt(trail.node, `TypeScript passes over this comment of the input ${trail.name}; ${cure}`);
    }
    if (description) schema.description = description;
    if (field.flags & ts.SymbolFlags.Optional) schema.required = false;
    if (fallback !== undefined) schema.default = parseDefault(fallback, schema.type);
    if (tags.has('secret')) {
      if (delivery !== 'output' && delivery !== 'optional') {
        throw errorAt(trail.node, `the input ${trail.name} is secret, so its type must be Input<T>`);
      }
      schema.secret = true;
    }
    return { schema, delivery: delivery === 'output' && schema.required === false ? 'optional' : delivery };
  }

  /** `T` for an Output of `T`. */
  #eventual(type: ts.Type): ts.Type | undefined {
    const parts = type.isIntersection() ? type.types : [type];
    const found = parts.find((part) => isFromSdk(part.getSymbol(), 'OutputInstance'));
    return found && this.checker.getTypeArguments(found as ts.TypeReference)[0];
  }

  #value(type: ts.Type, trail: Trail): Inferred {
    const eventual = alternatives(type).flatMap((each) => this.#eventual(each) ?? []);
    const direct = alternatives(type).filter(
      (each) => eventual.length === 0 || !(this.#eventual(each) ?? each.getSymbol()?.name === 'Promise'),
    );
    const members = [...new Set([...direct, ...eventual.flatMap(alternatives)])];
    const present = members.filter((member) => !(member.flags & ABSENT));
    const { schema, delivery } = this.#union(present, trail);
    if (present.length < members.length) schema.required = false;
    return { schema, delivery: eventual.length > 0 ? 'output' : delivery };
  }

  #union(members: readonly ts.Type[], trail: Trail): Inferred {
    const kinds = new Set(members.map(scalarKind));
    const [kind] = kinds;
    if (kind !== undefined && kinds.size === 1) {
      const choices = members.flatMap((each) => (each.isStringLiteral() || each.isNumberLiteral() ? [each.value] : []));
      return { schema: { type: kind, ...(choices.length === members.length && { enum: choices }) }, delivery: 'plain' };
    }
    const structures = members.filter((each) => !scalarKind(each)).map((each) => this.#structure(each, trail));
    const [only] = structures;
    if (only && members.length === 1) return only;
    // Which alternative a value is cannot be told, so Inputs inside one have to be known too.
    return { schema: { type: 'any' }, delivery: 'plain' };
  }

  #structure(type: ts.Type, outer: Trail): Inferred {
    const { checker } = this;
    if (type.flags & ANYTHING) return { schema: { type: 'any' }, delivery: 'plain' };
    if (type.flags & ts.TypeFlags.NonPrimitive) return { schema: { type: 'object' }, delivery: 'plain' };
    const refusal = this.#refusal(type, outer);
    if (refusal) {
      const name = checker.typeToString(type);
      throw errorAt(outer.node, `the input ${outer.name} has the type ${name}, which ${refusal}`);
    }
    const trail = { ...outer, enclosing: [...outer.enclosing, type] };
    const isList = checker.isArrayLikeType(type);
    const item = isList ? type.getNumberIndexType() : (type.getStringIndexType() ?? type.getNumberIndexType());
    if (item) {
      const { schema, delivery } = this.#value(item, { ...trail, name: `${trail.name}[]` });
      return {
        schema: { type: isList ? 'array' : 'object', ...(schema.type !== 'any' && { items: schema }) },
        delivery: delivery === 'plain' ? delivery : { items: delivery },
      };
    }
    const fields = this.fieldsOf(type, trail);
    const properties = mapValues(fields, ({ delivery }) => (delivery === 'plain' ? undefined : delivery));
    return {
      schema: { type: 'object', properties: mapValues(fields, ({ schema }) => schema) },
      delivery: Object.keys(properties).length > 0 ? { properties } : 'plain',
    };
  }

  #refusal(type: ts.Type, { enclosing }: Trail): string | undefined {
    const cure = 'cannot be written in a manifest; use text, numbers, booleans, arrays and plain objects';
    if (enclosing.includes(type) || enclosing.length > DEEPEST) return 'contains itself; declare that part as unknown';
    if (this.checker.isArrayLikeType(type)) return undefined;
    if (type.getProperty('isResource')) return 'is a resource; take its id or ARN, as Input<string>';
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return cure;
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    // Such as Date or Map. An interface of the author's with a method is refused by that method's name instead.
    const isInstance = (type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable);
    return isCallable || isInstance ? cure : undefined;
  }
}

/** The inputs that the type of a component's `args` describes. */
export function inferInputs({ checker, args, declaration }: ComponentClass): Record<string, Inferred> {
  if (!args) return {};
  const type = checker.getNonNullableType(args);
  const isFields = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !checker.isArrayLikeType(type);
  const open = type.getStringIndexType();
  if (!isFields || (open && !(open.flags & ts.TypeFlags.Never))) {
    const found = checker.typeToString(args);
    throw errorAt(declaration, `args has the type ${found}; it must be an interface that names each input`);
  }
  return new Inference(checker).fieldsOf(type, { name: '', node: declaration, enclosing: [type] });
}
