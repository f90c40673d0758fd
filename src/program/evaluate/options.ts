import type { ProviderChoice } from '../../engine/goal.ts';
import { InputError } from '../../values/problem.ts';
import { mapValues, own, type Value } from '../../values/value.ts';
import { list, look, map, text, type Reader } from '../functions/readers.ts';
import type { At } from '../problems.ts';
import { checkOptionName, DATA_OPTIONS, type OptionName } from '../syntax/options.ts';
import { isList, isTracked, membersOf, readKnown } from './access.ts';
import { aliases } from './aliases.ts';
import { NO_DEPENDENCIES } from './dependencies.ts';
import { entityOf, type Entity, type Inherited } from './entity.ts';
import { mismatch } from './plain.ts';
import type { Frame } from './run.ts';
import { derive, settle, settleAll, type Pending, type Tracked } from './term.ts';

interface Provider {
  /** Not known for a Provider that is named by text. */
  package?: string;
  choice: ProviderChoice;
}

const owner: Reader<Extract<Entity, { path: string }>> = (value, taint) => {
  const entity = entityOf(look(value, taint));
  if (entity && 'path' in entity) return entity;
  throw new InputError(mismatch('a resource, such as ${vpc}', value));
};

const provider: Reader<Provider> = (value, taint) => {
  const entity = entityOf(value);
  if (entity?.kind === 'provider') return entity;
  if (entity || typeof look(value, taint) !== 'string') {
    throw new InputError(mismatch('a provider resource or the name of a Provider', value));
  }
  return { choice: { ref: text(value, taint) } };
};

function servedPackage(given: Provider, wanted: string | undefined): string {
  const served = given.package ?? wanted;
  if (served === undefined) throw new InputError('say which package the Provider serves, as in providers: {aws: name}');
  if (wanted !== undefined && served !== wanted) throw new InputError(`the provider is for ${served}, not ${wanted}`);
  return served;
}

const providers: Reader<[string, ProviderChoice][]> = (value, taint) => {
  const entry = (item: Value, wanted?: string): [string, ProviderChoice] | undefined => {
    if (item === null) return undefined;
    const given = provider(item, taint);
    return [servedPackage(given, wanted), given.choice];
  };
  const entries = Array.isArray(value)
    ? list(value, taint).map((item) => entry(item))
    : Object.values(mapValues(map(value, taint), entry));
  return entries.filter((each) => each !== undefined);
};

const deletedWith: Reader<string> = (value, taint) => {
  const entity = owner(value, taint);
  if (entity.kind !== 'resource') throw new InputError('expected one resource, not a component instance');
  return entity.path;
};

const READERS = { ...DATA_OPTIONS, parent: owner, provider, providers, deletedWith, aliases };

type Given = { [K in keyof typeof READERS]?: ReturnType<(typeof READERS)[K]> } & { dependsOn?: true };

export interface Options {
  given: Given;
  /** The enclosing instance's, then the parent's, then its own. `provider` is not yet among them. */
  inherited: Inherited;
  /** All that the options came from or name. */
  sources: Tracked;
  /** The options that were given, but are wrong. */
  unread: string[];
  frame: Frame;
  at: At;
}

/** `dependsOn` takes whatever has dependencies. A name without `${}` has none, and would silently do nothing. */
async function checkDependsOn(option: Pending): Promise<true> {
  const members = membersOf(await option);
  for (const item of await settleAll(!isTracked(members) && isList(members) ? members : [option])) {
    if (typeof item.value !== 'object' && item.dependencies.size === 0) {
      throw new InputError('expected resources, such as ["${vpc}"], not their names');
    }
  }
  return true;
}

/** A wrong option is reported and left out. */
export async function readOptions(options: Pending, frame: Frame, owning: At): Promise<Options> {
  const { run, inherited: outer } = frame.scope;
  const at = [...owning, 'options'];
  const members = membersOf(await options);
  const read: Record<string, unknown> = {};
  const sources: Tracked[] = [];
  const unread: string[] = [];
  if (isTracked(members) || isList(members)) {
    const whole = await settle(options);
    readKnown(whole, map);
    sources.push(whole);
  } else {
    for (const [name, option] of members) {
      const source = await run.attempt(frame, [...at, name], async () => {
        const reader = own<Reader<unknown>>(READERS, checkOptionName(name));
        const tracked = await settle(option);
        const value = reader ? readKnown(tracked, reader) : await checkDependsOn(option);
        if (value !== undefined) read[name] = value;
        // An alias may name an instance that it was once in, which it need not follow.
        return name === 'aliases' ? { ...tracked, dependencies: NO_DEPENDENCIES } : tracked;
      });
      sources.push(source);
      if (source.flaw && !Object.hasOwn(read, name)) unread.push(name);
    }
  }
  const given = read as Given;
  const parent = given.parent?.inherited;
  const chosen = [...(parent?.providers ?? []), ...(given.providers ?? [])];
  const inherited: Inherited = {
    protect: given.protect ?? parent?.protect ?? outer.protect,
    drift: given.drift ?? parent?.drift ?? outer.drift,
    retainOnDelete: given.retainOnDelete ?? outer.retainOnDelete,
    deletedWith: given.deletedWith ?? outer.deletedWith,
    providers: chosen.length > 0 ? new Map([...outer.providers, ...chosen]) : outer.providers,
  };
  return { given, inherited, sources: derive(null, sources), unread, frame, at };
}

/** Reports the options that would do nothing for `what`. A plugin's `version` is only passed over. */
export function refuseOptions({ given, frame, at }: Options, allowed: readonly OptionName[], what: string): void {
  const { run } = frame.scope;
  for (const name of Object.keys(given)) {
    if (allowed.some((each) => each === name)) continue;
    if (name === 'version') run.warn(frame, [...at, name], 'there are no plugins, so this version is passed over');
    else run.report(frame, [...at, name], `${name} does not apply to ${what}`);
  }
}

/** Adds the `provider` option to what is inherited. `wanted` is the package of the resource, if it has one. */
export function withProvider({ given, inherited, frame, at }: Options, wanted?: string): Inherited {
  if (!given.provider) return inherited;
  try {
    const served = servedPackage(given.provider, wanted);
    const { choice } = given.provider;
    return { ...inherited, providers: new Map(inherited.providers).set(served, choice) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    frame.scope.run.report(frame, [...at, 'provider'], error.message);
    return inherited;
  }
}

export function choiceFor(wanted: string, options: Options): ProviderChoice {
  return withProvider(options, wanted).providers.get(wanted) ?? {};
}
