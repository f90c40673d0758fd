import { equal, mapValues } from '../../../values/value.ts';
import { p, type Infer } from '../../schema.ts';
import { defineType, notFound, type Live } from '../define.ts';
import type { AwsContext } from '../session.ts';
import { canonicalCidr } from './cidr.ts';
import { securityGroups } from './describe.ts';
import { canonicalProtocol, hasPorts, peersOf, RULE_ACTIONS, RULE_INPUTS, ruleProblems, rulesOf } from './rules.ts';
import { splitRules, withPeer, writeRules, type Direction, type Rule } from './rules.ts';

const { description, protocol, fromPort, toPort, cidrBlocks, ipv6CidrBlocks, prefixListIds, self } = RULE_INPUTS;
const fixed = { protocol, fromPort, toPort, cidrBlocks, ipv6CidrBlocks, prefixListIds, self };

const inputs = {
  securityGroupId: p.string({ description: 'The group that holds it.', required: true, replaces: true }),
  type: p.oneOf(['ingress', 'egress'], { description: 'Its direction.', required: true, replaces: true }),
  ...(mapValues(fixed, (schema) => ({ ...schema, replaces: true })) as typeof fixed),
  sourceSecurityGroupId: p.string({ description: 'A group as the peer.', replaces: true }),
  description,
};
type Inputs = Infer<typeof inputs>;

function ruleOf({ sourceSecurityGroupId: source, ...rule }: Inputs): Rule {
  // AWS does not tell a group that names its own id from `self`.
  if (source === rule.securityGroupId) return { ...rule, self: true };
  return { ...rule, securityGroups: source ? [source] : [] };
}

function idOf(inputs: Inputs): string {
  const { securityGroupId, type, protocol, fromPort, toPort } = inputs;
  return [
    securityGroupId,
    type,
    canonicalProtocol(protocol).replace('-1', 'all'),
    fromPort,
    toPort,
    ...peersOf(ruleOf(inputs)),
  ].join('_');
}

interface LiveRule extends Live {
  place: [groupId: string, direction: Direction];
  /** One for each of its peers that is there. */
  rules: Rule[];
}

async function read(
  context: AwsContext,
  { id, inputs }: { id: string; inputs: Partial<Inputs> },
): Promise<LiveRule | undefined> {
  const [groupId = '', type, protocol = '', from, to, ...peers] = id.split('_');
  const group = await securityGroups.get(context, groupId);
  if (!group || (type !== 'ingress' && type !== 'egress')) return undefined;
  const ports = { protocol: canonicalProtocol(protocol), fromPort: Number(from), toPort: Number(to) };
  const wanted = splitRules(
    peers.map((peer) => ({ ...ports, ...withPeer(peer === groupId ? 'self' : canonicalCidr(peer)) })),
  );
  const rules = [...splitRules(rulesOf(group, type))].flatMap(([key, rule]) => (wanted.has(key) ? [rule] : []));
  if (rules.length === 0) return undefined;
  const isSelf = rules.some((rule) => rule.self);
  const properties = {
    ...ports,
    // AWS drops the ports of a protocol that has none.
    ...(!hasPorts(protocol) && { fromPort: inputs.fromPort ?? 0, toPort: inputs.toPort ?? 0 }),
    securityGroupId: groupId,
    type,
    cidrBlocks: rules.flatMap((rule) => rule.cidrBlocks ?? []),
    ipv6CidrBlocks: rules.flatMap((rule) => rule.ipv6CidrBlocks ?? []),
    prefixListIds: rules.flatMap((rule) => rule.prefixListIds ?? []),
    self: isSelf && (inputs.self ?? inputs.sourceSecurityGroupId !== groupId),
    sourceSecurityGroupId:
      isSelf && inputs.sourceSecurityGroupId === groupId
        ? groupId
        : rules.flatMap((rule) => rule.securityGroups ?? [])[0],
    description: (rules.find((rule) => rule.description !== inputs.description) ?? rules[0])?.description,
  };
  return { id, properties, place: [groupId, type], rules };
}

export default defineType({
  token: 'aws:ec2:SecurityGroupRule',
  description:
    'A rule of a group that declares none. Its id is `<group>_<type>_<protocol>_<from>_<to>_<peer>[_<peer>…]`.',
  inputs,
  outputs: {},
  actions: ['ec2:DescribeSecurityGroups', ...RULE_ACTIONS],
  checkVacancy: true,
  // An empty list names no peer, and a rule without one would never exist.
  check: (inputs) =>
    ruleProblems(
      mapValues(inputs, (value) => (equal(value, []) ? undefined : value)),
      'sourceSecurityGroupId',
    ),
  collides(old, next) {
    const taken = splitRules([ruleOf(old)]);
    const samePlace = old.securityGroupId === next.securityGroupId && old.type === next.type;
    return samePlace && [...splitRules([ruleOf(next)]).keys()].some((key) => taken.has(key));
  },
  parents: ({ securityGroupId }) => [{ type: 'aws:ec2:SecurityGroup', id: securityGroupId }],
  read,
  find: async (context, inputs) => [await read(context, { id: idOf(inputs), inputs })],

  async create(context, inputs) {
    const rules = [...splitRules([ruleOf(inputs)]).values()];
    await writeRules(context, 'authorize', [inputs.securityGroupId, inputs.type], rules);
    return { id: idOf(inputs), properties: {} };
  },

  async update(context, { inputs: { description }, live, edits }) {
    if (!edits('description')) return;
    await writeRules(
      context,
      'describe',
      live.place,
      live.rules.map((rule) => ({ ...rule, description })),
    );
  },

  async delete(context, known) {
    const live = await read(context, known);
    if (!live) throw notFound(`the rule ${known.id}`);
    await writeRules(context, 'revoke', live.place, live.rules);
  },
});
