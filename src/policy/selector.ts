import { InputError } from '../values/problem.ts';
import { own, type JsonMap } from '../values/value.ts';
import { fields, listOf, mapOf, oneOf, optional, text, type Reader } from '../program/functions/readers.ts';

type Labels = Readonly<Record<string, string>>;
type Test = (labels: Labels) => boolean;

const requirement: Reader<Test> = (value, taint) => {
  const operators = oneOf(['In', 'NotIn', 'Exists', 'DoesNotExist']);
  const read = fields({ key: text, operator: operators, values: optional(listOf(text)) });
  const { key, operator, values = [] } = read(value, taint);
  const comparesValues = operator === 'In' || operator === 'NotIn';
  if (comparesValues !== values.length > 0) {
    throw new InputError(`${operator} ${comparesValues ? 'needs' : 'takes no'} values`);
  }
  return (labels) => {
    const label = own(labels, key);
    const found = label !== undefined && (!comparesValues || values.includes(label));
    return found === (operator === 'In' || operator === 'Exists');
  };
};

/** A Kubernetes label selector. An absent or empty one selects everything. */
export const selector: Reader<Test> = (value, taint) => {
  const read = fields({ matchLabels: optional(mapOf(text)), matchExpressions: optional(listOf(requirement)) });
  const { matchLabels = {}, matchExpressions = [] } = read(value ?? {}, taint);
  return (labels) =>
    Object.entries(matchLabels).every(([key, wanted]) => own(labels, key) === wanted) &&
    matchExpressions.every((test) => test(labels));
};

/** Whether a Policy binds the Stacks of a namespace. One whose selector is invalid binds all, and so fails closed. */
export function selectsNamespace(spec: JsonMap, labels: Labels): boolean {
  try {
    return selector(spec.namespaceSelector ?? null, { secret: false })(labels);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
