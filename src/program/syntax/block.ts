import { isMap, type Json, type JsonMap } from '../../values/value.ts';
import { boolean, optional, text, unknownKey } from '../functions/readers.ts';
import { checkName } from '../paths.ts';
import type { At } from '../problems.ts';
import { findCycles, formatChain } from './cycles.ts';
import { parseDefaultProviders, type DefaultProviders } from './default-providers.ts';
import type { Expression } from './expression.ts';
import { OPTION_NAMES, parseOptions } from './options.ts';
import type { Parser } from './parser.ts';

export interface ResourceEntry {
  key: string;
  at: At;
  /** Absent when it is missing or is no text. */
  type: string | undefined;
  name: Expression | undefined;
  forEach: Expression | undefined;
  when: Expression | undefined;
  properties: Expression;
  get: Expression | undefined;
  options: Expression;
  /** Its aliases mention `each`, so they name the old place of one element and not of the whole loop. */
  aliasesPerElement: boolean;
  defaultProvider: boolean;
  nodes: number;
}

/** The blocks that Stacks and Components share. */
export interface Block {
  variables: Map<string, Expression>;
  resources: Map<string, ResourceEntry>;
  outputs: Map<string, Expression>;
  /** Names that others see as broken, because they close a cycle. */
  cyclic: Set<string>;
  defaultProviders: DefaultProviders;
  nodes: number;
}

const RESOURCE_FIELDS = ['type', 'name', 'properties', 'options', 'get', 'forEach', 'when', 'defaultProvider'];

export const COUNT_HINT = 'to count, write forEach: ${range(3).map(i, string(i))}';

function strayField(field: string): string {
  if (OPTION_NAMES.some((option) => option === field)) return `${field} belongs under options`;
  if (field === 'count') return `there is no count; ${COUNT_HINT}`;
  return unknownKey('field', field, RESOURCE_FIELDS);
}

function parseResource(parser: Parser, key: string, value: Json): ResourceEntry {
  const at = ['resources', key];
  const entry = parser.map(value, at);
  const before = parser.nodes;
  const part = (field: string): Expression | undefined =>
    (entry[field] ?? null) === null ? undefined : parser.expression(entry[field], [...at, field]);
  for (const field of Object.keys(entry)) {
    if (!RESOURCE_FIELDS.includes(field)) parser.report([...at, field], strayField(field));
  }
  let type: string | undefined;
  if (entry.type !== undefined) type = parser.literal(entry.type, [...at, 'type'], text);
  else if (value === null || isMap(value)) parser.report(at, 'a resource needs a type, such as aws:s3:Bucket');
  if (entry.get && entry.properties) parser.report([...at, 'get'], 'a resource has either get or properties');
  if (entry.name === undefined) parser.attempt(at, () => checkName(key));
  else if (typeof entry.name === 'string' && !entry.name.includes('${')) {
    parser.literal(entry.name, [...at, 'name'], (name, taint) => checkName(text(name, taint)));
  }
  // An empty `when:` or `forEach:` is a slip, and must not read as their absence.
  for (const field of ['when', 'forEach']) if (entry[field] === null) parser.report([...at, field], 'needs a value');

  const forEach = part('forEach');
  parser.inLoop = entry.forEach !== undefined;
  let aliasesPerElement = false;
  const parts = {
    name: part('name'),
    when: part('when'),
    get: part('get'),
    properties: parser.expression(entry.properties, [...at, 'properties']),
    options: parseOptions(parser, entry.options, [...at, 'options'], (option, names) => {
      aliasesPerElement ||= option === 'aliases' && names.has('each');
    }),
  };
  parser.inLoop = false;
  const defaultProvider = parser.literal(entry.defaultProvider, [...at, 'defaultProvider'], optional(boolean)) ?? false;
  return { key, at, type, forEach, ...parts, aliasesPerElement, defaultProvider, nodes: parser.nodes - before };
}

/** Takes a name for expressions, unless it is reserved or taken. */
export function declareName(parser: Parser, name: string, at: At): void {
  const earlier = parser.names.get(name);
  if (name === 'each' || name === 'pulumi') parser.report(at, `the name "${name}" is reserved; choose another`);
  else if (earlier) parser.report(at, `the name is already used in ${earlier[0]}; choose another`);
  else parser.names.set(name, at);
}

/** Config or inputs must be declared first. */
export async function parseBlock(parser: Parser, spec: JsonMap): Promise<Block> {
  const entriesOf = (block: string): [string, Json][] =>
    Object.entries(parser.map(spec[block], [block])).sort(([a], [b]) => (a < b ? -1 : 1));
  for (const block of ['variables', 'resources']) {
    for (const [name] of entriesOf(block)) declareName(parser, name, [block, name]);
  }

  const edges = new Map<string, Set<string>>();
  async function parseAll<T>(block: string, parse: (value: Json, name: string) => T): Promise<Map<string, T>> {
    const parsed = new Map<string, T>();
    for (const [name, value] of entriesOf(block)) {
      parser.used = new Set();
      if (parser.names.get(name)?.[0] === block) edges.set(name, parser.used);
      parsed.set(name, await parser.pacer.work(() => parse(value, name)));
    }
    return parsed;
  }
  const variables = await parseAll('variables', (value, name) => parser.expression(value, ['variables', name]));
  const resources = await parseAll('resources', (value, name) => parseResource(parser, name, value));
  const outputs = await parseAll('outputs', (value, name) => parser.expression(value, ['outputs', name]));

  const cyclic = new Set<string>();
  for (const { start, chain } of findCycles(edges)) {
    cyclic.add(start);
    if (parser.problems.full) continue;
    parser.report(parser.names.get(start) ?? [], `these depend on each other in a cycle: ${formatChain(chain())}`);
  }
  const defaultProviders = parseDefaultProviders(parser, resources, edges);
  const nodes = parser.nodes + parser.names.size + outputs.size;
  return { variables, resources, outputs, cyclic, defaultProviders, nodes };
}
