import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { differences } from '../../src/providers/compare.ts';
import type { Catalog, Connection, Context, Observed } from '../../src/providers/contract.ts';
import { withDefaults } from '../../src/providers/defaults.ts';
import { declaredName, generateName } from '../../src/providers/naming.ts';
import { inputsSchema } from '../../src/providers/schema.ts';
import { validateInputs } from '../../src/providers/validate.ts';
import { formatKeys } from '../../src/values/problem.ts';
import type { JsonMap } from '../../src/values/value.ts';

/** One resource, driven through the provider contract as the engine would drive it. */
export async function driveResource(
  provider: Connection & { catalog: Catalog },
  token: string,
  declared: JsonMap,
  overrides: Partial<Context> = {},
) {
  const type = await provider.catalog.resourceType(token);
  if (!type) throw new Error(`no type ${token}`);
  const problems = validateInputs(type, declared).problems.map(({ at, message }) => `${formatKeys(at)}: ${message}`);
  const instance = randomBytes(12).toString('hex');
  const owner = overrides.owner ?? { installation: 'default', stack: 'team/app', path: `r${instance}`, instance };
  const { naming } = type;
  const progress: string[] = [];
  const context: Context = {
    session: provider.session,
    stack: { namespace: 'team', name: 'app' },
    owner,
    name: naming ? (declaredName(naming, declared) ?? generateName(naming, 'thing', owner, declared)) : '',
    sleep: (ms) => sleep(Math.min(ms, 100)),
    beforeWrite: () => undefined,
    created: () => undefined,
    progress: (message) => progress.push(message),
    ...overrides,
  };
  let last: Observed = { id: '', properties: {} };
  const inputs = () => withDefaults(type, declared);
  const known = () => ({ id: last.id, inputs: inputs(), properties: last.properties });
  const read = () => type.read(context, known());
  return {
    type,
    context,
    problems,
    progress,
    known,
    read,
    create: async () => (last = await type.create(context, inputs())),
    import: (id: string) => type.read(context, { id, inputs: inputs(), properties: {} }),
    find: () => type.find(context, inputs()),
    delete: () => type.delete(context, known()),
    async update(next: JsonMap) {
      const previous = inputs();
      declared = next;
      const changed = new Set(Object.keys({ ...previous, ...next }));
      return (last = await type.update(context, { ...known(), previous, changed, finishing: false }));
    },
    /** Each drifted field as `[path, desired, actual]`. */
    async drift() {
      const observed = await read();
      if (!observed) throw new Error(`${last.id} is gone`);
      const found = differences(inputsSchema(type), declared, observed.properties);
      return found.map(({ keys, desired, actual }) => [formatKeys(keys), desired, actual]);
    },
  };
}
