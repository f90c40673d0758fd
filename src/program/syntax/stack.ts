import { InputError, type Problem } from '../../values/problem.ts';
import { isMap, type Json, type JsonMap } from '../../values/value.ts';
import { relativePath, type FileMount } from '../files.ts';
import { boolean, fields, listOf, optional, text, type Reader } from '../functions/readers.ts';
import { declareName, parseBlock, type Block } from './block.ts';
import { Parser } from './parser.ts';
import { parseValueType, TYPE_FIELDS, type ValueType } from './value-type.ts';

interface KeyRef {
  name: string;
  key: string;
}

export interface ConfigEntry {
  type: ValueType;
  secret: boolean;
  value: Json;
  from: { secretKeyRef?: KeyRef | undefined; configMapKeyRef?: KeyRef | undefined } | undefined;
  /** Its problem has been reported. */
  invalid: boolean;
}

export interface ParsedStack {
  config: Map<string, ConfigEntry>;
  /** `size` for the key `my-project:size`. */
  shortNames: Map<string, string>;
  mounts: FileMount[];
  /** The packages that `spec.providers` names. */
  packages: string[];
  block: Block;
  problems: Problem[];
}

/** The config keys that set up the default provider, and the setting of an explicit provider that each stands for. */
export const PROVIDER_CONFIG = { 'aws:region': 'region', 'aws:defaultTags': 'defaultTags' };

const CONFIG_FIELDS = [...TYPE_FIELDS, 'value', 'valueFrom', 'secret', 'allowedValues'];

const keyRef = optional(fields({ name: text, key: text }));

const valueFrom: Reader<ConfigEntry['from']> = optional((value, taint) => {
  const from = fields({ secretKeyRef: keyRef, configMapKeyRef: keyRef })(value, taint);
  if (Object.keys(from).length !== 1) throw new InputError('expected one of secretKeyRef and configMapKeyRef');
  return from;
});

const mount: Reader<FileMount> = (value, taint) => {
  const { configMap, path = '' } = fields({ configMap: text, path: optional(text) })(value, taint);
  return { configMap, path: relativePath(path) };
};

function parseConfigEntry(parser: Parser, key: string, given: Json): ConfigEntry {
  const at = ['config', key];
  const before = parser.problems.count;
  let entry = isMap(given) ? given : { value: given };
  if (Object.hasOwn(entry, 'secure')) {
    parser.report(at, 'a value that Pulumi encrypted cannot be read; put it in a Secret and use valueFrom');
  } else if (Object.keys(entry).length > 0 && !CONFIG_FIELDS.some((field) => Object.hasOwn(entry, field))) {
    parser.report(at, 'expected type, default, value or valueFrom; a map as the value goes under "value"');
  } else entry = parser.map(entry, at, CONFIG_FIELDS);
  if (/^(aws|kubernetes):/.test(key) && !Object.hasOwn(PROVIDER_CONFIG, key)) {
    parser.report(
      at,
      `only ${Object.keys(PROVIDER_CONFIG).join(' and ')} can be set here; use a Provider for the rest`,
    );
  }
  const value = entry.value ?? null;
  if (value !== null && entry.valueFrom) parser.report(at, 'give either value or valueFrom');
  return {
    type: parseValueType(parser, { ...entry, enum: entry.enum ?? entry.allowedValues ?? null }, at),
    secret: parser.literal(entry.secret, [...at, 'secret'], optional(boolean)) ?? false,
    value,
    from: parser.literal(entry.valueFrom, [...at, 'valueFrom'], valueFrom),
    invalid: parser.problems.count > before,
  };
}

export function parseStack(spec: JsonMap): Promise<ParsedStack> {
  return Parser.run(async (parser) => {
    const config = new Map<string, ConfigEntry>();
    for (const [key, given] of Object.entries(parser.map(spec.config, ['config']))) {
      declareName(parser, key, ['config', key]);
      config.set(key, parseConfigEntry(parser, key, given));
    }
    const shortNames = new Map<string, string>();
    const taken = (name: string): boolean =>
      [spec.config, spec.variables, spec.resources].some((block) => isMap(block) && Object.hasOwn(block, name));
    for (const key of config.keys()) {
      const [, name] = /^(?!aws:|pulumi:)[^:]+:(.+)$/.exec(key) ?? [];
      if (name === undefined || taken(name)) continue;
      declareName(parser, name, ['config', key]);
      shortNames.set(name, key);
    }
    const mounts = parser.literal(spec.files, ['files'], optional(listOf(mount))) ?? [];
    const packages = isMap(spec.providers) ? Object.keys(spec.providers) : [];
    const block = await parseBlock(parser, spec);
    return { config, shortNames, mounts, packages, block, problems: parser.problems.toArray() };
  });
}
