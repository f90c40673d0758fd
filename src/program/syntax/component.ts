import valid from 'semver/functions/valid.js';
import { packageOf, shortToken } from '../../providers/tokens.ts';
import { InputError, type Problem } from '../../values/problem.ts';
import type { Json } from '../../values/value.ts';
import type { ComponentSource } from '../environment.ts';
import { boolean, optional, text, type Reader } from '../functions/readers.ts';
import { declareName, parseBlock, type Block } from './block.ts';
import { Parser } from './parser.ts';
import { parseValueType, TYPE_FIELDS, type ValueType } from './value-type.ts';

export interface ComponentInput extends ValueType {
  secret: boolean;
}

export interface ParsedComponent {
  source: ComponentSource;
  inputs: Map<string, ComponentInput>;
  block: Block;
  /** Set for a Component written in TypeScript, whose block is empty. */
  program: Json | undefined;
  /** What is wrong with it whoever uses it. */
  problems: Problem[];
}

const BUILT_IN_PACKAGES = ['aws', 'kubernetes', 'random', 'pulumi', 'plumbline', 'std'];

export function isBuiltInType(type: string): boolean {
  return BUILT_IN_PACKAGES.includes(packageOf(type));
}

const componentType: Reader<string> = (value, taint) => {
  const type = text(value, taint);
  if (!/^[\w.-]+(:[\w./-]+){1,2}$/.test(type)) throw new InputError('expected a type such as acme:web:StaticPage');
  if (isBuiltInType(type)) throw new InputError(`the package "${packageOf(type)}" is built in; choose another`);
  return type;
};

/** The version of a Component, if it has a valid one. */
export function versionOf({ spec }: ComponentSource): string | undefined {
  return typeof spec.version === 'string' && valid(spec.version) !== null ? spec.version : undefined;
}

export function parseComponent(source: ComponentSource): Promise<ParsedComponent> {
  const { spec, namespace, name } = source;
  return Parser.run(async (parser) => {
    const type = parser.literal(spec.type, ['type'], componentType);
    if (versionOf(source) === undefined) parser.report(['version'], 'expected a version such as 1.0.0');
    const inputs = new Map<string, ComponentInput>();
    for (const [key, given] of Object.entries(parser.map(spec.inputs, ['inputs']))) {
      const at = ['inputs', key];
      const entry = typeof given === 'string' ? { type: given } : parser.map(given, at, [...TYPE_FIELDS, 'secret']);
      const secret = parser.literal(entry.secret, [...at, 'secret'], optional(boolean)) ?? false;
      declareName(parser, key, at);
      inputs.set(key, { ...parseValueType(parser, entry, at), secret });
    }
    const program = spec.program ?? undefined;
    if (program !== undefined && (spec.variables ?? spec.resources ?? spec.outputs)) {
      parser.report(['program'], 'a Component has either program, or variables, resources and outputs');
    }
    const block = await parseBlock(parser, spec);
    for (const entry of block.resources.values()) {
      if (type === undefined || entry.type === undefined || shortToken(entry.type) !== shortToken(type)) continue;
      parser.report([...entry.at, 'type'], `a Component may not contain itself: ${type} -> ${type}`);
    }
    const problems = parser.problems.toArray().map((problem) => ({ ...problem, component: { namespace, name } }));
    return { source, inputs, block, program, problems };
  });
}
