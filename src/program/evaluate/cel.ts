import { InputError } from '../../values/problem.ts';
import type { CelExpression, CelReference } from '../cel/compile.ts';
import { LIMITS } from '../limits.ts';
import { access, accessBy, NoSuchAttribute } from './access.ts';
import type { Frame } from './run.ts';
import { BROKEN, derive, settle, type Pending, type Tracked } from './term.ts';

/** Follows a reference before CEL runs, so that `subnets[each.key].id` waits for, and depends on, one subnet. */
async function follow({ name, keys }: CelReference, frame: Frame): Promise<Tracked | InputError> {
  try {
    let term: Pending = frame.resolve(name);
    const computedKeys: Tracked[] = [];
    for (const key of keys) {
      if (typeof key !== 'object') {
        term = await access(term, [key]);
        continue;
      }
      const computed = await evaluateCel(key, frame);
      const { value } = computed;
      computedKeys.push(computed);
      const isPlain = typeof value === 'string' || typeof value === 'number';
      term = await (isPlain ? access(term, [value]) : accessBy(term, computed));
    }
    const found = await settle(term);
    return derive(found.value, [found, ...computedKeys]);
  } catch (error) {
    // It counts only if the expression reads it: a missing key may lie in a branch that `has()` guards.
    if (error instanceof InputError && !(error instanceof NoSuchAttribute)) return error;
    throw error;
  }
}

export async function evaluateCel(cel: CelExpression, frame: Frame): Promise<Tracked> {
  const { run } = frame.scope;
  const results = await Promise.allSettled(cel.references.map((reference) => follow(reference, frame)));
  const found = results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
  return run.work(() => {
    if (run.tooCostly.has(cel)) return BROKEN;
    const value = cel.evaluate(
      found.map((each) => (each instanceof InputError ? each : each.value)),
      (cost) => {
        if (cost >= LIMITS.expressionCost) run.tooCostly.add(cel);
        run.spend(cost);
      },
    );
    const sources = found.filter((each): each is Tracked => !(each instanceof InputError));
    return derive(value, sources);
  });
}
