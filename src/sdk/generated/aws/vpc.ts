// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface SecurityGroupEgressRuleArgs {
  /** The group that holds it. A change replaces the resource. */
  securityGroupId: Input<string>;
  /** `tcp`, `udp`, `icmp`, `icmpv6`, a protocol number, or `-1` for all. */
  ipProtocol: Input<string>;
  /** The first port, or the ICMP type. */
  fromPort?: Input<number | undefined>;
  /** The last port, or the ICMP code. */
  toPort?: Input<number | undefined>;
  /** An IPv4 range as the peer. */
  cidrIpv4?: Input<string | undefined>;
  /** An IPv6 range as the peer. */
  cidrIpv6?: Input<string | undefined>;
  /** A prefix list as the peer. */
  prefixListId?: Input<string | undefined>;
  /** A group as the peer; `<account>/<id>` in another account. */
  referencedSecurityGroupId?: Input<string | undefined>;
  /** What the rule is for. */
  description?: Input<string | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** One outgoing rule, with one peer, of a group that declares none. */
export class SecurityGroupEgressRule extends CustomResource {
  /** The group that holds it. */
  declare readonly securityGroupId: Output<string>;
  /** `tcp`, `udp`, `icmp`, `icmpv6`, a protocol number, or `-1` for all. */
  declare readonly ipProtocol: Output<string>;
  /** The first port, or the ICMP type. */
  declare readonly fromPort: Output<number | undefined>;
  /** The last port, or the ICMP code. */
  declare readonly toPort: Output<number | undefined>;
  /** An IPv4 range as the peer. */
  declare readonly cidrIpv4: Output<string | undefined>;
  /** An IPv6 range as the peer. */
  declare readonly cidrIpv6: Output<string | undefined>;
  /** A prefix list as the peer. */
  declare readonly prefixListId: Output<string | undefined>;
  /** A group as the peer; `<account>/<id>` in another account. */
  declare readonly referencedSecurityGroupId: Output<string | undefined>;
  /** What the rule is for. */
  declare readonly description: Output<string | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;
  /** The same as `id`. */
  declare readonly securityGroupRuleId: Output<string>;

  constructor(name: string, args: SecurityGroupEgressRuleArgs, opts?: CustomResourceOptions) {
    super('aws:vpc:SecurityGroupEgressRule', name, args, opts);
  }
}

export interface SecurityGroupIngressRuleArgs {
  /** The group that holds it. A change replaces the resource. */
  securityGroupId: Input<string>;
  /** `tcp`, `udp`, `icmp`, `icmpv6`, a protocol number, or `-1` for all. */
  ipProtocol: Input<string>;
  /** The first port, or the ICMP type. */
  fromPort?: Input<number | undefined>;
  /** The last port, or the ICMP code. */
  toPort?: Input<number | undefined>;
  /** An IPv4 range as the peer. */
  cidrIpv4?: Input<string | undefined>;
  /** An IPv6 range as the peer. */
  cidrIpv6?: Input<string | undefined>;
  /** A prefix list as the peer. */
  prefixListId?: Input<string | undefined>;
  /** A group as the peer; `<account>/<id>` in another account. */
  referencedSecurityGroupId?: Input<string | undefined>;
  /** What the rule is for. */
  description?: Input<string | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  tags?: Input<Record<string, Input<string>> | undefined>;
}

/** One incoming rule, with one peer, of a group that declares none. */
export class SecurityGroupIngressRule extends CustomResource {
  /** The group that holds it. */
  declare readonly securityGroupId: Output<string>;
  /** `tcp`, `udp`, `icmp`, `icmpv6`, a protocol number, or `-1` for all. */
  declare readonly ipProtocol: Output<string>;
  /** The first port, or the ICMP type. */
  declare readonly fromPort: Output<number | undefined>;
  /** The last port, or the ICMP code. */
  declare readonly toPort: Output<number | undefined>;
  /** An IPv4 range as the peer. */
  declare readonly cidrIpv4: Output<string | undefined>;
  /** An IPv6 range as the peer. */
  declare readonly cidrIpv6: Output<string | undefined>;
  /** A prefix list as the peer. */
  declare readonly prefixListId: Output<string | undefined>;
  /** A group as the peer; `<account>/<id>` in another account. */
  declare readonly referencedSecurityGroupId: Output<string | undefined>;
  /** What the rule is for. */
  declare readonly description: Output<string | undefined>;
  /** Tags. Once declared, any other tag is drift. */
  declare readonly tags: Output<Record<string, string> | undefined>;
  /** All tags, with the Provider's default tags. */
  declare readonly tagsAll: Output<Record<string, string>>;
  /** Its ARN. */
  declare readonly arn: Output<string>;
  /** The same as `id`. */
  declare readonly securityGroupRuleId: Output<string>;

  constructor(name: string, args: SecurityGroupIngressRuleArgs, opts?: CustomResourceOptions) {
    super('aws:vpc:SecurityGroupIngressRule', name, args, opts);
  }
}
