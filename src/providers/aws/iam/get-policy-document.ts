import { isMap, mapValues, type Json, type JsonMap } from '../../../values/value.ts';
import { ProviderError } from '../../errors.ts';
import { p, type Infer } from '../../schema.ts';
import { defineFunction } from '../define.ts';
import { listOf, policyDocument } from '../policy-document.ts';

const principal = p.object({
  type: p.oneOf(['AWS', 'Service', 'Federated', 'CanonicalUser', '*'], {
    description: 'The kind of principal.',
    required: true,
  }),
  identifiers: p.array(p.string(), { description: 'Their ARNs or names.', required: true }),
});

const condition = p.object({
  test: p.string({ description: 'The operator, such as `StringEquals`.', required: true }),
  variable: p.string({ description: 'The condition key.', required: true }),
  values: p.array(p.string(), { description: 'What it is compared with.', required: true }),
});

const statement = {
  sid: p.string({ description: 'Its id.' }),
  effect: p.oneOf(['Allow', 'Deny'], { description: 'Whether it allows or denies.', default: 'Allow' }),
  actions: p.array(p.string(), { description: 'The actions that it covers.' }),
  notActions: p.array(p.string(), { description: 'The actions that it leaves out.' }),
  resources: p.array(p.string(), { description: 'The resources that it covers.' }),
  notResources: p.array(p.string(), { description: 'The resources that it leaves out.' }),
  principals: p.array(principal, { description: 'Whom it covers.' }),
  notPrincipals: p.array(principal, { description: 'Whom it leaves out.' }),
  conditions: p.array(condition, { description: 'When it applies.' }),
};
type Statement = Infer<typeof statement>;

/** `&{aws:username}` stands for a policy variable, whose own `${` would start an expression. */
function oneOrMany(values: string[] = []): Json | undefined {
  const distinct = [...new Set(values)].map((value) => value.replaceAll('&{', () => '${'));
  return distinct.length > 1 ? distinct : distinct[0];
}

function grouped<T>(
  items: T[],
  keyOf: (item: T) => string,
  merge: (group: T[]) => Json | undefined,
): JsonMap | undefined {
  if (items.length === 0) return undefined;
  const groups = items.map(keyOf).map((key) => [key, items.filter((item) => keyOf(item) === key)] as const);
  return mapValues(Object.fromEntries(groups), merge);
}

function principalsOf(principals: Statement['principals'] = []): Json | undefined {
  if (principals.some(({ type }) => type === '*')) {
    if (principals.every(({ type, identifiers }) => type === '*' && identifiers.join() === '*')) return '*';
    throw new ProviderError('terminal', 'a principal of type "*" must stand alone, with the identifiers ["*"]');
  }
  return grouped(
    principals,
    ({ type }) => type,
    (group) => oneOrMany(group.flatMap(({ identifiers }) => identifiers)),
  );
}

function toPolicyLanguage(one: Statement): JsonMap {
  const tests = (group: NonNullable<Statement['conditions']>): Json | undefined =>
    grouped(
      group,
      ({ variable }) => variable,
      (same) => oneOrMany(same.flatMap(({ values }) => values)) ?? [],
    );
  const elements = {
    Sid: one.sid === '' ? undefined : one.sid,
    Effect: one.effect,
    Action: oneOrMany(one.actions),
    NotAction: oneOrMany(one.notActions),
    Resource: oneOrMany(one.resources),
    NotResource: oneOrMany(one.notResources),
    Principal: principalsOf(one.principals),
    NotPrincipal: principalsOf(one.notPrincipals),
    Condition: grouped(one.conditions ?? [], ({ test }) => test, tests),
  };
  return mapValues(elements, (value) => value);
}

function statementsOf(documents: string[] = []): JsonMap[] {
  return documents.flatMap((text) => listOf((JSON.parse(text) as JsonMap).Statement).filter((one) => isMap(one)));
}

function distinct(statements: JsonMap[], place: string): JsonMap[] {
  const sids = statements.flatMap(({ Sid }) => (Sid ? [Sid] : []));
  if (new Set(sids).size < sids.length)
    throw new ProviderError('terminal', `${place}: two statements have the same sid; rename one`);
  return statements;
}

/** A statement takes the place of an earlier one with its sid. */
function merged(statements: JsonMap[]): JsonMap[] {
  return [
    ...new Map(
      statements.map((one, index) => [typeof one.Sid === 'string' && one.Sid ? one.Sid : index, one]),
    ).values(),
  ];
}

export default defineFunction({
  token: 'aws:iam:getPolicyDocument',
  description: 'Writes a policy as JSON. It makes no call to AWS.',
  inputs: {
    version: p.oneOf(['2012-10-17', '2008-10-17'], {
      description: 'The version of the language.',
      default: '2012-10-17',
    }),
    policyId: p.string({ description: "The policy's id." }),
    statements: p.array(p.object(statement), { description: 'The statements. In them, `&{` stands for `${`.' }),
    sourcePolicyDocuments: p.array(policyDocument({}), { description: 'Policies to start from.' }),
    overridePolicyDocuments: p.array(policyDocument({}), {
      description: 'Policies to add, which replace statements by sid.',
    }),
  },
  outputs: {
    json: p.string({ description: 'The policy.' }),
    minifiedJson: p.string({ description: 'The policy, without white space.' }),
  },
  actions: [],
  invoke(_, inputs) {
    const Statement = merged([
      ...distinct(statementsOf(inputs.sourcePolicyDocuments), 'sourcePolicyDocuments'),
      ...distinct((inputs.statements ?? []).map(toPolicyLanguage), 'statements'),
      ...statementsOf(inputs.overridePolicyDocuments),
    ]);
    const policy = { Version: inputs.version, Id: inputs.policyId, Statement };
    return { json: JSON.stringify(policy, undefined, 2), minifiedJson: JSON.stringify(policy) };
  },
});
