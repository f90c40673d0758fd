import type { Monitor, Program, ProgramResult } from '../engine/goal.ts';
import type { JsonMap } from '../values/value.ts';
import type { ProgramEnvironment } from './environment.ts';
import { runStack } from './evaluate/stack.ts';
import { Sources, type UsedComponent } from './sources.ts';
import { parseStack, type ParsedStack } from './syntax/stack.ts';

export interface StackResult extends ProgramResult {
  components: UsedComponent[];
}

export interface StackProgram extends Program {
  run(monitor: Monitor): Promise<StackResult>;
}

/** Every run of the result sees the same manifest and the same answers from the environment. */
export function compileProgram(
  stack: { namespace: string; name: string; spec: JsonMap },
  environment: ProgramEnvironment,
): StackProgram {
  const sources = new Sources(stack, environment);
  let parsed: Promise<ParsedStack> | undefined;
  return {
    async run(monitor) {
      parsed ??= parseStack(stack.spec);
      return runStack(await parsed, sources, monitor);
    },
  };
}
