import { isMap, own, reveal, type ValueMap } from '../../values/value.ts';
import type { InputProblem } from '../contract.ts';
import { OWNER_KEY } from './marks.ts';
import { parseWaitFor, WAIT_FOR, WAIT_FOR_FORMS } from './readiness.ts';

/** What is wrong with any object's inputs, whatever its kind. */
export function checkObject(inputs: ValueMap): InputProblem[] {
  const { metadata, status } = reveal(inputs);
  const problems: InputProblem[] = [];
  if (status !== undefined) {
    problems.push({ at: ['status'], message: "is written by the object's controller; remove it" });
  }
  if (!isMap(metadata)) return problems;

  for (const field of ['name', 'namespace']) {
    const text = metadata[field];
    if (typeof text === 'string' && /^\.{0,2}$|[/%]/.test(text)) {
      problems.push({ at: ['metadata', field], message: 'must not be empty, "." or "..", nor hold "/" or "%"' });
    }
  }
  for (const field of ['labels', 'annotations']) {
    const map = metadata[field];
    if (isMap(map) && Object.hasOwn(map, OWNER_KEY)) {
      problems.push({
        at: ['metadata', field, OWNER_KEY],
        message: 'is set by Plumbline to mark the owner; remove it',
      });
    }
  }
  const waitFor = isMap(metadata.annotations) ? own(metadata.annotations, WAIT_FOR) : undefined;
  if (typeof waitFor === 'string' && !parseWaitFor(waitFor)) {
    problems.push({ at: ['metadata', 'annotations', WAIT_FOR], message: WAIT_FOR_FORMS });
  }
  return problems;
}
