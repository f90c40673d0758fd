import compare from 'semver/functions/compare.js';
import satisfies from 'semver/functions/satisfies.js';
import { InputError } from '../values/problem.ts';
import type { ComponentSource, ProgramEnvironment } from './environment.ts';
import { isBuiltInType, parseComponent, versionOf, type ParsedComponent } from './syntax/component.ts';

/** A Component version that a Stack chose. `range` is `*` where the manifest gives none. */
export interface UsedComponent {
  type: string;
  range: string;
  version: string;
  namespace: string;
  name: string;
}

function memoised<A extends string[], R>(compute: (...keys: A) => R): (...keys: A) => R {
  const results = new Map<string, R>();
  return (...keys) => {
    const key = JSON.stringify(keys);
    if (!results.has(key)) results.set(key, compute(...keys));
    return results.get(key) as R;
  };
}

function bestMatch(
  sources: ComponentSource[],
  type: string,
  range: string,
  lowest?: string,
): [ComponentSource, string] {
  const namespaces = [...new Set(sources.map((source) => source.namespace))].sort();
  if (namespaces.length > 1) {
    throw new InputError(`${type} is defined in the namespaces ${namespaces.join(' and ')}; remove or rename one`);
  }
  const versions = sources
    .flatMap((source) => {
      const version = versionOf(source);
      return version === undefined ? [] : [{ source, version }];
    })
    .sort((a, b) => compare(b.version, a.version) || (a.source.name < b.source.name ? -1 : 1));
  const [best, second] = versions.filter(({ version }) => satisfies(version, range));
  if (lowest !== undefined && (!best || compare(best.version, lowest) < 0)) {
    const cure = 'restore it, or change options.version to go back to an older one';
    throw new InputError(`${type} ${lowest}, which this Stack uses, is gone; ${cure}`, { waiting: true });
  }
  if (!best) {
    const found = versions.map(({ version }) => version).join(', ') || 'no valid version';
    throw new InputError(`no version of ${type} matches ${range}; found ${found}`, { waiting: true });
  }
  if (second && compare(best.version, second.version) === 0) {
    const names = `${best.source.name} and ${second.source.name}`;
    throw new InputError(`${type} ${best.version} is defined twice, by the Components ${names}; remove one`);
  }
  return [best.source, best.version];
}

/** The environment of one Stack. It asks each question once, so that the plan and the apply see the same answers. */
export class Sources {
  constructor(
    readonly stack: { namespace: string; name: string },
    private readonly environment: ProgramEnvironment,
  ) {}

  readonly secretValue = memoised((name: string, key: string) => this.environment.secretValue(name, key));
  readonly configMap = memoised((name: string) => this.environment.configMap(name));
  readonly stackOutputs = memoised((namespace: string, name: string) => this.environment.stackOutputs(namespace, name));
  readonly componentTypes = memoised(() => this.environment.componentTypes());
  readonly #versions = memoised((type: string) => this.environment.components(type));

  async isComponent(type: string): Promise<boolean> {
    return !isBuiltInType(type) && (await this.#versions(type)).length > 0;
  }

  /** Whether this Stack has used a Component of that type and range, be it there now or not. */
  hasUsed(type: string, range: string): boolean {
    return !isBuiltInType(type) && this.#lowest(type, range) !== undefined;
  }

  readonly #lowest = memoised((type: string, range: string) => this.environment.lowestVersion(type, range));

  readonly component = memoised(
    async (type: string, range: string): Promise<{ parsed: ParsedComponent; used: UsedComponent }> => {
      const [source, version] = bestMatch(await this.#versions(type), type, range, this.#lowest(type, range));
      const { namespace, name } = source;
      return { parsed: await parseComponent(source), used: { type, range, version, namespace, name } };
    },
  );
}
