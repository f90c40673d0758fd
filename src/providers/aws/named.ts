// For resources whose name is unique in an account and region.
import { ProviderError } from '../errors.ts';
import { p } from '../schema.ts';
import { notFound, type Live } from './define.ts';
import type { AwsContext } from './session.ts';
import { ownerOf } from './tags.ts';
import { catchUp, required, waitFor } from './wait.ts';

/** The schema of the property that fixes a name. `rule` says in words what `pattern` accepts. */
export function nameInput(pattern: RegExp, rule: string): ReturnType<typeof p.string<{ computed: true }>> {
  return p.string({
    description: `Its name: ${rule}. Generated if absent.`,
    computed: true,
    replaces: true,
    validate: (name: string) => (pattern.test(name) ? undefined : `must be ${rule}`),
  });
}

export const NAME_PREFIX = p.string({ description: 'How the generated name starts.', writeOnly: true, replaces: true });

interface NamedLookups {
  checkVacancy: true;
  idempotentCreate: true;
  find(context: AwsContext): Promise<(Live | undefined)[]>;
  discover(
    context: AwsContext,
    inputs: unknown,
    name: { exact: string } | { prefix: string } | undefined,
  ): Promise<(Live | undefined)[]>;
}

/** `list` gives at least the names that start with the prefix. */
export function namedLookups(
  get: (context: AwsContext, name: string) => Promise<Live | undefined>,
  list: (context: AwsContext, prefix: string) => Promise<(string | undefined)[]>,
): NamedLookups {
  return {
    checkVacancy: true,
    idempotentCreate: true,
    find: async (context) => [await get(context, context.name)],
    async discover(context, _, name) {
      if (!name) return [];
      if ('exact' in name) return [await get(context, name.exact)];
      const names = await list(context, name.prefix);
      return Promise.all(names.flatMap((found) => (found?.startsWith(name.prefix) ? [get(context, found)] : [])));
    },
  };
}

/** For a create call that would overwrite, or hand back, what is there: a replay gets no vacancy check from the engine. */
export function refuseOccupant(context: AwsContext, occupant: Live | undefined): void {
  if (!occupant) return;
  const ours = ownerOf(occupant.tags ?? {})?.instance === context.owner.instance;
  if (ours) throw new ProviderError('unknown', `an earlier call made ${occupant.id} after all`);
  throw new ProviderError('terminal', `${occupant.id} exists already; choose another name`);
}

/** Reads what was made a moment ago. */
export async function readNew<T>(context: AwsContext, read: () => Promise<T | undefined>): Promise<T> {
  return required(await catchUp(context, read), 'the resource that it just made');
}

/** For a delete call that succeeds when nothing is there, or returns before the resource is gone. */
export async function deleteAndWait<T>(
  context: AwsContext,
  what: string,
  look: () => Promise<T | undefined>,
  remove: (found: T) => Promise<unknown>,
): Promise<void> {
  const found = await look();
  if (found === undefined) throw notFound(what);
  await remove(found);
  await waitFor(context, `${what} to be deleted`, async () => (await look()) === undefined);
}
