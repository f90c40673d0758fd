import type { Problem } from '../values/problem.ts';
import type { ComponentSource } from './environment.ts';
import { parseComponent, type ComponentInput } from './syntax/component.ts';

/** What is wrong with a Component whoever uses it. Its resources' types and properties are checked in each Stack. */
export async function checkComponent(source: ComponentSource): Promise<Problem[]> {
  return (await parseComponent(source)).problems;
}

export async function componentInputs(source: ComponentSource): Promise<ReadonlyMap<string, ComponentInput>> {
  return (await parseComponent(source)).inputs;
}
