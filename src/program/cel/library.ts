import { celEnv, type CelResult, type CelValue } from '@bufbuild/cel';
import { strings } from '@bufbuild/cel/ext';

const { funcs } = celEnv({ funcs: strings });

export function isLibraryFunction(name: string): boolean {
  return funcs.find(name) !== undefined;
}

/** Calls one of CEL's own functions or operators. `undefined` says that it takes no such operands. */
export function callLibrary(name: string, target: CelValue | undefined, operands: CelValue[]): CelResult | undefined {
  return funcs.find(name)?.call(0, target, operands);
}
