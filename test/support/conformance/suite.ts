import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { startFaultProxy, type FaultProxy } from '../../../dev/fault-proxy/index.ts';
import { clientConfig, DUMMY_CREDENTIALS, REGION, startMoto, type Moto } from '../../../dev/moto.ts';
import { awsCatalog } from '../../../src/providers/aws/catalog.ts';
import { connectAws, type AwsSettings } from '../../../src/providers/aws/connect.ts';
import type { AwsType } from '../../../src/providers/aws/define.ts';
import type { Service } from '../../../src/providers/aws/service.ts';
import type { AwsSession } from '../../../src/providers/aws/session.ts';
import type { Connection } from '../../../src/providers/contract.ts';
import { withDefaults } from '../../../src/providers/defaults.ts';
import { kindOf } from '../../../src/providers/errors.ts';
import { validateInputs } from '../../../src/providers/validate.ts';
import { toJson, type JsonMap } from '../../../src/values/value.ts';
import { CHECKS } from './checks.ts';
import { Resource, testContext } from './resource.ts';
import type { Cases, Table, World } from './table.ts';

export function testSettings(endpoint: string, more: Partial<AwsSettings> = {}): AwsSettings {
  const quick = { consistencyWindow: '100ms', rateLimits: { '*': 10_000 } };
  return { region: REGION, credentials: DUMMY_CREDENTIALS, endpoint, ...quick, ...more };
}

export async function typeOf(token: string) {
  const type = await awsCatalog.resourceType(token);
  if (!type) throw new Error(`the catalog has no ${token}`);
  return type;
}

/** What a test file's tables share. Its fields are set once the file's tests run. */
export class Harness implements World {
  moto!: Moto;
  proxy!: FaultProxy;
  connection!: Connection<AwsSession>;
  /** The operations called since it was last emptied. */
  operations: string[] = [];
  readonly #prerequisites: Resource[] = [];

  constructor() {
    beforeAll(async () => {
      this.moto = await startMoto();
      this.proxy = await startFaultProxy(this.moto.endpoint);
      const observer = (_: string, operation: string) => void this.operations.push(operation);
      this.connection = await connectAws(testSettings(this.proxy.endpoint), observer);
    });
    afterEach(() => this.proxy.reset());
    afterAll(async () => {
      await this.proxy.stop();
      await this.moto.stop();
    });
  }

  get config() {
    return clientConfig(this.moto.endpoint);
  }

  async intend(token: string, inputs: JsonMap) {
    return new Resource(await typeOf(token), this.connection).intend(inputs);
  }

  make = async (token: string, inputs: JsonMap = {}) => {
    const seen = this.operations.length;
    const resource = await (await this.intend(token, inputs)).create();
    this.operations.length = seen;
    this.#prerequisites.push(resource);
    return resource.made;
  };

  invoke = async (token: string, declared: JsonMap = {}) => {
    const type = await awsCatalog.functionType(token);
    if (!type) throw new Error(`the catalog has no ${token}`);
    const { inputs, problems } = validateInputs(type, declared);
    if (problems.length > 0) throw new Error(`${token} refuses its arguments: ${JSON.stringify(problems)}`);
    const { session, stack, sleep } = testContext(this.connection.session);
    return type.invoke({ session, stack, sleep }, withDefaults(type, toJson(inputs)));
  };

  async deletePrerequisites() {
    for (const resource of this.#prerequisites.splice(0).reverse()) await deleteIfThere(resource);
  }
}

async function deleteIfThere(resource: Resource) {
  if (resource.id === '' || !(await resource.read())) return;
  await resource.delete().catch((error: unknown) => {
    if (kindOf(error) !== 'notFound') throw error;
  });
}

interface Covered {
  updated: Set<string>;
  replacements: number;
}

function checkTable(harness: Harness, type: AwsType, table: Table, services: Service[], covered: Covered) {
  let cases: Cases;
  const resources: Resource[] = [];
  beforeAll(async () => {
    cases = await table.cases(harness);
    for (const name of (cases.updates ?? []).flatMap(Object.keys)) covered.updated.add(name);
    covered.replacements += cases.replacements?.length ?? 0;
  });
  afterEach(async () => {
    harness.proxy.reset();
    for (const resource of resources.splice(0).reverse()) await deleteIfThere(resource);
  });
  afterAll(() => harness.deletePrerequisites());

  for (const check of CHECKS.filter((one) => one.appliesTo?.(type) ?? true)) {
    it(check.title, async () => {
      harness.proxy.reset();
      harness.operations = [];
      const intend = (inputs: JsonMap) => {
        resources.push(new Resource(type, harness.connection).intend(inputs));
        return resources.at(-1)!;
      };
      await check.run({ type, cases, proxy: harness.proxy, intend });
      const needed = harness.operations.map((call) => services.reduce((name, one) => one.permissionFor(name), call));
      expect(
        [...new Set(needed)].filter((action) => !type.actions.includes(action)),
        'undeclared actions',
      ).toEqual([]);
    });
  }
}

/**
 * Runs every check on every table, against one emulator behind the fault proxy. `services` are those whose calls need
 * an IAM action of another name. The harness is returned for the file's own further tests.
 */
export function conformance(tables: Table[], services: Service[] = []): Harness {
  const harness = new Harness();
  for (const token of new Set(tables.map((table) => table.type))) {
    describe(token, async () => {
      const type = await typeOf(token);
      const own = tables.filter((table) => table.type === token);
      const updated = new Set(['tags', ...own.flatMap((table) => Object.keys(table.notUpdated ?? {}))]);
      const covered = { updated, replacements: own.filter((table) => table.notReplaced).length };
      for (const table of own)
        describe(table.variant ?? 'plain', () => checkTable(harness, type, table, services, covered));

      it('has tables that update each property that can change in place, and replace it if any cannot', () => {
        const mutable = Object.entries(type.inputs).filter(([, one]) => !one.replaces && !one.internal);
        expect(mutable.map(([name]) => name).filter((name) => !updated.has(name))).toEqual([]);
        if (Object.values(type.inputs).some((one) => one.replaces)) expect(covered.replacements).toBeGreaterThan(0);
      });
    });
  }
  return harness;
}
