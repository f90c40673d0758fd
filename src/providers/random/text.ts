import { randomInt } from 'node:crypto';
import { reveal, type ValueMap } from '../../values/value.ts';
import type { InputProblem } from '../contract.ts';
import { ProviderError } from '../errors.ts';
import { p, type Infer } from '../schema.ts';
import { defineRandom } from './define.ts';
import { pick } from './pick.ts';

const LONGEST = 4096;
const SPECIAL = '!@#$%&*()-_=+[]{}<>:?';
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const BCRYPT_COST = 10;
const MINIMUMS = ['minLower', 'minUpper', 'minNumeric', 'minSpecial'] as const;
const count = { default: 0, min: 0, max: LONGEST };

const inputs = {
  length: p.integer({ required: true, min: 1, max: LONGEST, description: 'The number of characters.' }),
  lower: p.boolean({ default: true, description: 'Use lower-case letters.' }),
  upper: p.boolean({ default: true, description: 'Use upper-case letters.' }),
  numeric: p.boolean({ description: 'Use digits. True if absent.' }),
  number: p.boolean({ description: 'The older name of `numeric`.' }),
  special: p.boolean({ default: true, description: `Use the characters \`${SPECIAL}\`.` }),
  overrideSpecial: p.string({
    description: 'The special characters to use instead.',
    validate: (text) => (text.length > LONGEST ? `give at most ${LONGEST} characters` : undefined),
  }),
  minLower: p.integer({ ...count, description: 'The least number of lower-case letters.' }),
  minUpper: p.integer({ ...count, description: 'The least number of upper-case letters.' }),
  minNumeric: p.integer({ ...count, description: 'The least number of digits.' }),
  minSpecial: p.integer({ ...count, description: 'The least number of special characters.' }),
};

function check(given: ValueMap): InputProblem[] {
  const values = reveal(given);
  const { length, lower, upper, numeric, number, special } = values;
  const problems: InputProblem[] = [];
  const needed = MINIMUMS.map((name) => values[name]).reduce<number>(
    (sum, n) => sum + (typeof n === 'number' ? n : 0),
    0,
  );
  if (typeof length === 'number' && length < needed) {
    problems.push({ at: ['length'], message: `must be at least the sum of ${MINIMUMS.join(', ')}` });
  }
  if (typeof numeric === 'boolean' && number === !numeric) {
    problems.push({ at: ['number'], message: 'contradicts numeric, its newer name; remove it' });
  }
  if ([lower, upper, numeric ?? number, special].every((used) => used === false)) {
    problems.push({ at: [], message: 'no characters are left: set one of lower, upper, numeric and special to true' });
  }
  return problems;
}

function drawText(given: Infer<typeof inputs>): string {
  // An empty override means the usual characters, as in Pulumi.
  const special = given.overrideSpecial?.length ? given.overrideSpecial : SPECIAL;
  const classes = [
    { characters: Array.from(LOWER), used: given.lower, least: given.minLower },
    { characters: Array.from(LOWER.toUpperCase()), used: given.upper, least: given.minUpper },
    { characters: Array.from('0123456789'), used: given.numeric ?? given.number ?? true, least: given.minNumeric },
    { characters: Array.from(special), used: given.special, least: given.minSpecial },
  ];
  const [problem] = check(given);
  if (problem) throw new ProviderError('terminal', [...problem.at, problem.message].join(' '));

  const required = classes.flatMap(({ characters, least }) => pick(characters, least));
  const alphabet = new Set(classes.flatMap(({ characters, used }) => (used ? characters : [])));
  const text = pick([...alphabet], given.length - required.length);
  for (const character of required) text.splice(randomInt(text.length + 1), 0, character);
  return text.join('');
}

export const randomString = defineRandom({
  name: 'RandomString',
  description: 'Random characters that are no secret. For one that is, use RandomPassword.',
  inputs,
  outputs: { result: p.string({ description: 'The characters. Also the id.' }) },
  check,
  draw(given) {
    const result = drawText(given);
    return { id: result, properties: { result } };
  },
  parse: (id) => ({ id, properties: { result: id, length: Array.from(id).length } }),
});

export const randomPassword = defineRandom({
  name: 'RandomPassword',
  description: 'Random characters, kept secret.',
  inputs,
  outputs: {
    result: p.string({ secret: true, description: 'The password.' }),
    bcryptHash: p.string({ secret: true, description: 'A bcrypt hash of its first 72 bytes.' }),
  },
  check,
  async draw(given, { owner }) {
    const result = drawText(given);
    const { hash } = await import('bcryptjs');
    return { id: owner.instance, properties: { result, bcryptHash: await hash(result, BCRYPT_COST) } };
  },
  parse: () => 'its id would be the password, and ids are not secret; read it from a Secret through config instead',
});
