import type { ValueMap } from '../../values/value.ts';
import type { InputProblem, Naming } from '../contract.ts';
import { atMostOne } from './checks.ts';

/** Queues and topics are FIFO by a flag, and then their name has to say so too. */
export function fifoNaming(flag: string, maxLength: number): Naming {
  return {
    property: 'name',
    prefixProperty: 'namePrefix',
    maxLength,
    suffix: (inputs) => (inputs[flag] ? '.fifo' : ''),
  };
}

export function checkFifo(inputs: ValueMap, flag: string, fifoOnly: readonly string[]): InputProblem[] {
  const { name, [flag]: fifo = false } = inputs;
  const problems = atMostOne(inputs, ['name', 'namePrefix']);
  if (typeof name === 'string' && typeof fifo === 'boolean' && name.endsWith('.fifo') !== fifo) {
    problems.push({ at: ['name'], message: `must end in .fifo when ${flag} is true, and only then` });
  }
  const misplaced =
    fifo === false ? fifoOnly.filter((one) => inputs[one] === true || typeof inputs[one] === 'string') : [];
  return [...problems, ...misplaced.map((one) => ({ at: [one], message: `needs ${flag}: true` }))];
}
