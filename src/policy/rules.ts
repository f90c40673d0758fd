import type { Violation } from '../engine/policy-check.ts';
import type { CelExpression, compileCel } from '../program/cel/compile.ts';
import { listOf, list, oneOf, optional, text } from '../program/functions/readers.ts';
import type { At } from '../program/problems.ts';
import { Parser } from '../program/syntax/parser.ts';
import { InputError, type Problem } from '../values/problem.ts';
import { didYouMean } from '../values/suggest.ts';
import type { Json, JsonMap } from '../values/value.ts';
import { selector } from './selector.ts';
import { resolvePattern } from './type-pattern.ts';

export interface Rule {
  name: string;
  types: string[];
  message: string;
  enforcement: Violation['enforcement'];
  /** The rule's first problem takes the place of what it asserts. */
  assertion: CelExpression | Problem;
  /** It is checked once for the Stack, and not once for each resource. */
  overStack: boolean;
  /** Whether it may look at `stack.resources`, and so at resources other than the one in hand. */
  readsResources: boolean;
  /** Only a rule that asks for the action is shown what is being deleted, or is merely read. */
  readsAction: boolean;
}

interface ParsedPolicy {
  /** A problem outside any rule appears here as a rule that cannot be evaluated. */
  rules: Rule[];
  problems: Problem[];
}

const NAMES = ['resource', 'stack'];
const RULE_FIELDS = ['name', 'types', 'assert', 'message', 'enforcement'];
const ACTION = /(\w+)\s*(?:\.\s*action\b|\[\s*["']action["']\s*\])/g;

function compileAssertion(source: string, compile: typeof compileCel): CelExpression {
  const syntaxHint = source.includes('${') ? 'write the expression without "${}"' : undefined;
  const cel = compile(source, { isDeclared: (name) => NAMES.includes(name), wholeValues: true, syntaxHint });
  const stray = cel.names.find((name) => !NAMES.includes(name));
  if (stray === undefined) return cel;
  throw new InputError(`nothing is named "${stray}"${didYouMean(stray, NAMES) || '; a rule sees resource and stack'}`);
}

function parseRule(parser: Parser, value: Json, at: At, compile: typeof compileCel): Rule {
  const given = parser.map(value, at, RULE_FIELDS);
  const source = parser.literal(given.assert, [...at, 'assert'], text);
  const cel =
    source === undefined ? source : parser.attempt([...at, 'assert'], () => compileAssertion(source, compile));
  const readsStack = cel?.names.includes('stack') ?? false;
  const overStack = readsStack && !cel?.names.includes('resource');
  const owners = [...(source ?? '').matchAll(ACTION)].map(([, owner]) => owner);
  const enforcement = optional(oneOf(['Mandatory', 'Advisory']));
  return {
    name: parser.literal(given.name, [...at, 'name'], text) ?? `rules[${at[1]}]`,
    types: parser.literal(given.types, [...at, 'types'], optional(listOf(text))) ?? [],
    message: parser.literal(given.message, [...at, 'message'], optional(text)) ?? `must hold: ${source?.trim()}`,
    enforcement: parser.literal(given.enforcement, [...at, 'enforcement'], enforcement) ?? 'Mandatory',
    assertion: cel ?? { at, message: 'is invalid' },
    overStack,
    readsResources: readsStack && /\bstack\b(?!\.(metadata|spec)\b)/.test(source ?? ''),
    readsAction: owners.some((owner) => (overStack ? owner !== 'properties' : owner === 'resource')),
  };
}

/** These problems break no rule: it still holds for its other types. */
async function resolveTypes(rules: Rule[]): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const [index, { types }] of rules.entries()) {
    for (const [position, given] of types.entries()) {
      const { pattern, problem } = await resolvePattern(given);
      types[position] = pattern;
      if (problem) problems.push({ at: ['rules', index, 'types', position], message: problem });
    }
  }
  return problems;
}

async function parsePolicy(spec: JsonMap): Promise<ParsedPolicy> {
  const { compileCel: compile } = await import('../program/cel/compile.ts');
  const parser = new Parser();
  parser.literal(spec.namespaceSelector, ['namespaceSelector'], selector);
  const given = (parser.literal(spec.rules, ['rules'], list) ?? []) as Json[];
  const rules = given.map((rule, index) => parseRule(parser, rule, ['rules', index], compile));
  const names = new Set<string>();
  for (const [index, { name }] of rules.entries()) {
    if (names.has(name)) parser.report(['rules', index, 'name'], 'another rule has this name; choose another');
    names.add(name);
  }
  const problems = parser.problems.toArray();
  for (const problem of problems.toReversed()) {
    const [, index] = problem.at;
    const broken = { assertion: problem, overStack: true, readsAction: true };
    const rule = typeof index === 'number' ? rules[index] : undefined;
    if (rule) Object.assign(rule, broken);
    else
      rules.push({ name: 'spec', types: [], message: '', enforcement: 'Mandatory', readsResources: false, ...broken });
  }
  return { rules, problems: [...problems, ...(await resolveTypes(rules))] };
}

// Every Stack is checked against the same few Policies, which stay the same objects while they are unchanged.
const parsed = new WeakMap<JsonMap, Promise<ParsedPolicy>>();

export function policyOf(spec: JsonMap): Promise<ParsedPolicy> {
  const policy = parsed.get(spec) ?? parsePolicy(spec);
  parsed.set(spec, policy);
  return policy;
}

/** What is wrong with a Policy, whichever Stack it is applied to. */
export async function checkPolicy(spec: JsonMap): Promise<Problem[]> {
  return (await policyOf(spec)).problems;
}
