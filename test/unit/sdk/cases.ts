import { aws, ComponentInstance, ComponentResource, CustomResource, StackReference } from 'plumbline/sdk';
import { all, asset, interpolate, output, secret, type Input, type Output } from 'plumbline/sdk';
import type { ComponentResourceOptions } from 'plumbline/sdk';

interface Args {
  /** Which of the cases to run. */
  scenario: string;
  text?: Input<string>;
  count?: number;
  rules?: { name: string; cidr: Input<string> }[];
}

class Pair extends ComponentResource {
  readonly second: Output<string>;

  constructor(name: string, opts: ComponentResourceOptions) {
    super('acme:x:Pair', name, {}, opts);
    const first = new aws.s3.Bucket('first', {}, { parent: this });
    this.second = new aws.s3.Bucket('second', {}, { parent: first }).id;
  }
}

const bucket = (name: string, tag?: Input<string>) => new aws.s3.Bucket(name, tag ? { tags: { tag } } : {});
const host = globalThis as any;

// Tests find the lines that errors should name by the comments at their ends.
const CASES: Record<string, (args: Args, self: ComponentResource, name: string) => Record<string, unknown> | void> = {
  echo: ({ text }, _, name) => ({ text: text ?? 'absent', name }),
  loop({ count = 0, rules = [] }) {
    for (let index = 0; index < count; index++) bucket(`b${index}`);
    for (const { name, cidr } of rules) bucket(name, cidr);
  },
  flow({ text }) {
    const [a, b] = [bucket('a'), bucket('b')];
    const joined = all([a.arn, text]).apply(([arn, given]) => ({ parts: [arn.toUpperCase(), given] }));
    const mixed = { fromA: a.id, fromB: b.id, hidden: secret('s'), fixed: 1 };
    new CustomResource('acme:x:Sink', 'c', { part: joined.parts[0], size: joined.parts.length, mixed });
    return { late: a.id.apply(async (id) => interpolate`${id}+${b.id}`), promised: Promise.resolve(7) };
  },
  chain() {
    let last = bucket('b0');
    for (let index = 1; index < 3; index++) last = bucket(`b${index}`, interpolate`after ${last.id}`);
    return { last: last.id.apply((id) => `${id}!`) };
  },
  nested(_, parent) {
    const gate = bucket('gate');
    const pair = new Pair('pair', { parent, protect: true, dependsOn: gate, aliases: [{ name: 'old', parent }] });
    new aws.s3.Bucket('after', {}, { dependsOn: [pair], ignoreChanges: ['tags'] });
    return { second: pair.second };
  },
  others() {
    const provider = new aws.Provider('west', { region: 'us-west-2' });
    const image = aws.ec2.getAmiOutput({ owners: ['amazon'] }, { provider });
    const vpc = aws.ec2.Vpc.get('vpc', 'vpc-1');
    const inner = new ComponentInstance('acme:x:Inner', 'inner', { given: image.id }, { version: '^1.0.0' });
    const code = new asset.AssetArchive({ 'a.txt': new asset.StringAsset('é') });
    const remote = new StackReference('platform/network').getOutput('zone');
    return { echoed: inner.getOutput('echoed'), vpc, code, remote };
  },
  keys: () => ({ copy: output(JSON.parse('{"__proto__": 1, "constructor": 2}')).apply((value) => value) }),
  globals: () => ({
    found: Object.getOwnPropertyNames(host).filter((name) =>
      /^(process|require|fetch|std|os|set\w+|WeakRef)$/.test(name),
    ),
    offset: new Date(0).getTimezoneOffset(),
    visits: (host.visits = (host.visits ?? 0) + 1),
  }),
  throws() {
    throw new Error('no good'); // throws
  },
  throwsLater({ text }) {
    output(text).apply((value) => {
      throw new Error(`cannot use ${value}`); // throwsLater
    });
  },
  throwsUnheard() {
    void (async () => {
      throw new Error('no good'); // throwsUnheard
    })();
  },
  recovers: () => ({ text: Promise.reject(new Error('no good')).catch(() => 'recovered') }),
  stashes({ text }) {
    let stash: unknown;
    const kept = output(text).apply((value) => void (stash = value));
    bucket('a', interpolate`${kept}`).id.apply(() => {
      throw new Error(`cannot use ${stash}`); // stashes
    });
  },
  createsLater({ text }) {
    output(text).apply(() => {
      try {
        new aws.s3.Bucket('late'); // createsLater
      } catch {
        // Catching it must not help.
      }
    });
  },
  twice() {
    bucket('a');
    new aws.s3.BucketPolicy('a', { bucket: 'a', policy: {} }); // twice
  },
  asText: () => ({ text: `${bucket('a').id}` }), // asText
  notData: () => void new CustomResource('acme:x:Sink', 'a', { when: new Map() }), // notData
  knot() {
    const tag = output('x').apply(() => tied.id); // knot
    const tied: aws.s3.Bucket = bucket('tied', tag);
  },
  ownParent(_, parent) {
    const pair = new Pair('pair', { parent });
    new aws.s3.Bucket('third', {}, { parent: pair, dependsOn: pair });
  },
  hangs: () => ({ never: new Promise(() => undefined) }), // hangs
  clock: () => ({ now: Date.now() }), // clock
  date: () => ({ now: new Date().getTime() }), // date
  random: () => ({ number: Math.random() }), // random
  environment: () => ({ home: new Function('return process.env.HOME')() }), // environment
  recursion: (args, self, name) => ({ ...CASES.recursion?.(args, self, name) }), // recursion
  deepJson: () => ({ size: JSON.parse('['.repeat(1e6)).length }), // deepJson
  spins() {
    for (;;) output.length.toFixed();
  },
  backtracks: () => ({ matches: /^(a+)+$/.test(`${'a'.repeat(64)}!`) }),
  scans: () => ({ index: Array.prototype.indexOf.call({ length: 2 ** 50 }, 1) }),
  hoards() {
    const hoard = [];
    try {
      for (;;) hoard.push(new Uint8Array(1e6));
    } catch {
      bucket('a');
    }
  },
  holds() {
    const held = new Uint8Array(30e6);
    return { size: bucket('a').id.apply(() => held.length) };
  },
};

export class Cases extends ComponentResource {
  constructor(name: string, args: Args) {
    super('acme:x:Cases', name);
    this.registerOutputs(CASES[args.scenario]?.(args, this, name) ?? {});
  }
}
