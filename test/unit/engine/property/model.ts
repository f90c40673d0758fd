import fc from 'fast-check';
import { FAULTS, WRITES } from '../../../support/memory-cloud/cloud.ts';
import { KINDS, type Kind } from '../../../support/memory-cloud/types.ts';

const SLOTS = 5;
/** The resource in this slot is always retained, so it refers to nothing that its remains would keep alive. */
export const RETAINED_SLOT = 0;

const slot = fc.nat(SLOTS - 1);
const small = fc.nat(2);
const absent = <T>(arbitrary: fc.Arbitrary<T>) => fc.oneof(fc.constant(undefined), arbitrary);
const rarely = fc.constantFrom(false, false, false, false, false, false, true);

const FIELDS = {
  kind: fc.constantFrom(...(Object.keys(KINDS) as Kind[])),
  zone: small,
  size: absent(small),
  tag: absent(small),
  password: absent(small),
  fixedName: fc.option(fc.nat(1), { nil: undefined, freq: 3 }),
  parent: fc.option(slot, { nil: undefined }),
  link: absent(slot),
  after: absent(slot),
  /** Its `note` is the `sizeText` output of another. */
  echoes: absent(slot),
  /** A resource may refer only to those of a lower rank. */
  rank: fc.nat(9),
  deleteBeforeReplace: rarely,
  protect: rarely,
  ignoresTags: rarely,
  elsewhere: fc.tuple(rarely, fc.boolean()).map((draws) => !draws.includes(false)),
};

const shape = fc.record(FIELDS, { noNullPrototype: true });
type Shape = typeof shape extends fc.Arbitrary<infer T> ? T : never;

const change = fc.oneof(
  ...Object.entries(FIELDS).map(([field, values]) => values.map((value): Partial<Shape> => ({ [field]: value }))),
);

const edit = fc.oneof(
  { weight: 6, arbitrary: fc.record({ set: slot, to: change }) },
  { weight: 2, arbitrary: fc.record({ set: slot, to: FIELDS.zone.map((zone) => ({ zone })) }) },
  { weight: 2, arbitrary: fc.record({ set: slot, to: FIELDS.fixedName.map((fixedName) => ({ fixedName })) }) },
  fc.record({ toggle: slot }),
  fc.record({ rename: slot, alias: fc.boolean() }),
  { weight: 2, arbitrary: fc.record({ revert: fc.constant(true) }) },
);
type Edit = typeof edit extends fc.Arbitrary<infer T> ? T : never;

const round = fc.record({
  edits: fc.array(edit, { maxLength: 5, size: 'max' }),
  /** One kind of write fails for one resource throughout the round. */
  jam: absent(fc.tuple(fc.constantFrom(...WRITES), slot, fc.constantFrom(...FAULTS))),
  /** By the number of the cloud call in this round. */
  faults: fc.array(fc.tuple(fc.oneof(fc.nat(12), fc.nat(50)), fc.constantFrom(...FAULTS)), { maxLength: 4 }),
  /** By the number of the state write. */
  crash: absent(fc.tuple(fc.nat(10), fc.constantFrom('crashBefore' as const, 'crashAfter' as const))),
  /** A second reconcile starts after this many cloud calls of the first. */
  rival: fc.option(fc.nat(15), { nil: undefined, freq: 2 }),
  checkDrift: fc.boolean(),
  tamper: absent(slot),
  /** Deleted by hand, if nothing is in it. */
  vanish: fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, slot),
});
export type Round = typeof round extends fc.Arbitrary<infer T> ? T : never;

export const scenario = fc.record({
  shapes: fc.array(shape, { minLength: SLOTS, maxLength: SLOTS }),
  startsApplied: fc.boolean(),
  rounds: fc.array(round, { minLength: 1, maxLength: 6, size: 'max' }),
  /** The round in which the Stack is destroyed, if it is not to converge first. */
  destroy: round,
  convergesFirst: fc.nat(3).map((n) => n < 3),
  /** Without it no replacement deletes first, so that not even a link may dangle. */
  deletesFirst: fc.nat(2).map((n) => n > 0),
  drift: fc.constantFrom('Correct' as const, 'Report' as const),
  approval: fc.constantFrom('Never' as const, 'DataLoss' as const, 'Always' as const),
  lags: fc.array(fc.constantFrom(0, 500, 15_000), { minLength: 1, maxLength: 3 }),
  latencies: fc.array(fc.constantFrom(0, 10, 50), { minLength: 1, maxLength: 5 }),
});
export type Scenario = typeof scenario extends fc.Arbitrary<infer T> ? T : never;

interface Entry extends Shape {
  slot: number;
  present: boolean;
  path: string;
  aliases: string[];
  /** Part of its fixed name or key, so that two paths never ask for the same. */
  lineage: string;
}

/** A manifest that is edited at random, and always valid. */
export class Manifest {
  private entries: Entry[];
  private previous: Entry[];
  private renames = 0;

  constructor(private readonly scenario: Pick<Scenario, 'shapes' | 'deletesFirst'>) {
    this.entries = scenario.shapes.map((given, slot) => {
      const path = `r${slot}`;
      return { ...given, slot, present: true, path, aliases: [], lineage: path };
    });
    this.previous = this.entries;
  }

  edit(edits: Edit[]) {
    const before = this.entries;
    for (const each of edits) this.entries = this.entries.map((entry) => this.edited(entry, each));
    this.previous = before;
  }

  unprotect() {
    this.entries = this.entries.map((entry) => ({ ...entry, protect: false }));
  }

  declared() {
    return this.entries.filter(({ present }) => present);
  }

  spec() {
    return { resources: Object.fromEntries(this.declared().map((entry) => [entry.path, this.resource(entry)])) };
  }

  private edited(entry: Entry, change: Edit): Entry {
    const { slot, path, aliases, lineage } = entry;
    if ('revert' in change) return { ...entry, ...this.previous[slot], path, aliases, lineage };
    if ('set' in change) return change.set === slot ? { ...entry, ...change.to } : entry;
    if ('toggle' in change) return change.toggle === slot ? { ...entry, present: !entry.present } : entry;
    if (change.rename !== slot) return entry;
    const next = `r${slot}v${++this.renames}`;
    return {
      ...entry,
      path: next,
      ...(change.alias ? { aliases: [...aliases, path] } : { aliases: [], lineage: next }),
    };
  }

  private resource(entry: Entry) {
    const { deletesFirst } = this.scenario;
    const retained = entry.slot === RETAINED_SLOT;
    const choices = this.declared().filter((other) => other.rank < entry.rank && !retained);
    const earlier = (slot: number | undefined) =>
      slot === undefined ? undefined : (choices.find((other) => other.slot >= slot) ?? choices[0]);
    const reference = (slot: number | undefined, output = 'id') => {
      const other = earlier(slot);
      return other && other.elsewhere === entry.elsewhere ? `\${${other.path}.${output}}` : null;
    };
    const parent = reference(entry.parent);
    const attachable = parent !== null && deletesFirst;
    const kind = retained || (KINDS[entry.kind].identity === 'place' && !attachable) ? 'Network' : entry.kind;
    const { identity } = KINDS[kind];
    const text = (prefix: string, value: number | undefined) => (value === undefined ? null : `${prefix}-${value}`);
    const after = earlier(entry.after);
    return {
      type: kind,
      properties: {
        zone: text('zone', entry.zone),
        size: entry.size ?? null,
        tags: entry.tag === undefined ? null : { [`key${entry.tag}`]: 'value' },
        password: text('hunter2', entry.password),
        parent,
        link: reference(entry.link),
        note: reference(entry.echoes, 'sizeText'),
        name: identity === 'name' && deletesFirst ? text(entry.lineage, entry.fixedName) : null,
        key: identity === 'place' ? text(entry.lineage, entry.fixedName ?? 0) : null,
      },
      options: {
        dependsOn: after ? [`\${${after.path}}`] : [],
        deleteBeforeReplace: entry.deleteBeforeReplace && deletesFirst,
        protect: entry.protect,
        retainOnDelete: retained,
        ignoreChanges: entry.ignoresTags ? ['tags'] : [],
        aliases: entry.aliases,
        ...(entry.elsewhere && { provider: 'elsewhere' }),
      },
    };
  }
}
