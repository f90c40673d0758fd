// Written by `npm run generate` from the schemas of the types. Do not edit.
import type { CustomResourceOptions } from '../../component/options.ts';
import type { Input, Output } from '../../component/output.ts';
import { CustomResource } from '../../component/resource.ts';

export interface GroupArgs {
  /** Its name: up to 255 ASCII characters other than colons. Generated if absent. A change replaces the resource. */
  name?: Input<string | undefined>;
  /** How the generated name starts. A change replaces the resource. */
  namePrefix?: Input<string | undefined>;
  /** The fewest instances. */
  minSize: Input<number>;
  /** The most instances. */
  maxSize: Input<number>;
  /** How many to run. Leave it out when a scaling policy decides. */
  desiredCapacity?: Input<number | undefined>;
  /** Zones of the default VPC, in place of subnets. */
  availabilityZones?: Input<readonly Input<string>[] | undefined>;
  /** What decides that an instance is unhealthy: `EC2` or `ELB`. Default: `"EC2"`. */
  healthCheckType?: Input<string | undefined>;
  /** The seconds before a new instance is checked. Default: `300`. */
  healthCheckGracePeriod?: Input<number | undefined>;
  /** The seconds between simple scaling steps. Default: `300`. */
  defaultCooldown?: Input<number | undefined>;
  /** The seconds before a new instance's metrics count. */
  defaultInstanceWarmup?: Input<number | undefined>;
  /** The seconds after which an instance is replaced; 0 for never. Default: `0`. */
  maxInstanceLifetime?: Input<number | undefined>;
  /** Whether Spot instances at risk are replaced early. Default: `false`. */
  capacityRebalance?: Input<boolean | undefined>;
  /** Which instances go first, in order. Default: `["Default"]`. */
  terminationPolicies?: Input<readonly Input<string>[] | undefined>;
  /** What its instances are made from. */
  launchTemplate: Input<{
    /** The template's id. */
    id?: Input<string | undefined>;
    /** The template's name, in place of its id. */
    name?: Input<string | undefined>;
    /** A number as text, `$Latest` or `$Default`. Default: `"$Default"`. */
    version?: Input<string | undefined>;
  }>;
  /** The subnets of its instances. */
  vpcZoneIdentifiers?: Input<readonly Input<string>[] | undefined>;
  /** The target groups that its instances join. */
  targetGroupArns?: Input<readonly Input<string>[] | undefined>;
  /** Whether new instances are spared when it shrinks. Default: `false`. */
  protectFromScaleIn?: Input<boolean | undefined>;
  /** What it is not to do, such as `AZRebalance`. */
  suspendedProcesses?: Input<readonly Input<string>[] | undefined>;
  /** The metrics that it reports, such as `GroupInServiceInstances`. */
  enabledMetrics?: Input<readonly Input<string>[] | undefined>;
  /** Tags. Once declared, any other tag is drift. The Provider's default tags do not apply. */
  tags?: Input<
    | readonly Input<{
        /** The key. */
        key: Input<string>;
        /** The value. */
        value: Input<string>;
        /** Whether new instances get it too. */
        propagateAtLaunch: Input<boolean>;
      }>[]
    | undefined
  >;
  /** Starts replacing the instances when `launchTemplate` changes. */
  instanceRefresh?: Input<
    | {
        /** How instances are replaced. */
        strategy: Input<'Rolling' | (string & {})>;
        /** How fast they are replaced. */
        preferences?: Input<
          | {
              /** The share that stays in service. Default: `90`. */
              minHealthyPercentage?: Input<number | undefined>;
              /** The share that may run at once. Default: `100`. */
              maxHealthyPercentage?: Input<number | undefined>;
              /** The seconds that a new instance needs, as text. */
              instanceWarmup?: Input<string | undefined>;
              /** Whether instances that are up to date stay. Default: `false`. */
              skipMatching?: Input<boolean | undefined>;
            }
          | undefined
        >;
      }
    | undefined
  >;
  /** How long to wait for healthy instances; `0` for not at all. Default: `"10m"`. */
  waitForCapacityTimeout?: Input<string | undefined>;
  /** Whether a delete ends its instances without draining them. Default: `false`. */
  forceDelete?: Input<boolean | undefined>;
}

/** Keeps a number of instances running. Its id is its name. */
export class Group extends CustomResource {
  /** Its name: up to 255 ASCII characters other than colons. Generated if absent. */
  declare readonly name: Output<string>;
  /** How the generated name starts. */
  declare readonly namePrefix: Output<string | undefined>;
  /** The fewest instances. */
  declare readonly minSize: Output<number>;
  /** The most instances. */
  declare readonly maxSize: Output<number>;
  /** How many to run. Leave it out when a scaling policy decides. */
  declare readonly desiredCapacity: Output<number>;
  /** Zones of the default VPC, in place of subnets. */
  declare readonly availabilityZones: Output<string[]>;
  /** What decides that an instance is unhealthy: `EC2` or `ELB`. */
  declare readonly healthCheckType: Output<string>;
  /** The seconds before a new instance is checked. */
  declare readonly healthCheckGracePeriod: Output<number>;
  /** The seconds between simple scaling steps. */
  declare readonly defaultCooldown: Output<number>;
  /** The seconds before a new instance's metrics count. */
  declare readonly defaultInstanceWarmup: Output<number | undefined>;
  /** The seconds after which an instance is replaced; 0 for never. */
  declare readonly maxInstanceLifetime: Output<number>;
  /** Whether Spot instances at risk are replaced early. */
  declare readonly capacityRebalance: Output<boolean>;
  /** Which instances go first, in order. */
  declare readonly terminationPolicies: Output<string[]>;
  /** What its instances are made from. */
  declare readonly launchTemplate: Output<{
    /** The template's id. */
    id?: string;
    /** The template's name, in place of its id. */
    name?: string;
    /** A number as text, `$Latest` or `$Default`. */
    version?: string;
  }>;
  /** The subnets of its instances. */
  declare readonly vpcZoneIdentifiers: Output<string[]>;
  /** The target groups that its instances join. */
  declare readonly targetGroupArns: Output<string[] | undefined>;
  /** Whether new instances are spared when it shrinks. */
  declare readonly protectFromScaleIn: Output<boolean>;
  /** What it is not to do, such as `AZRebalance`. */
  declare readonly suspendedProcesses: Output<string[] | undefined>;
  /** The metrics that it reports, such as `GroupInServiceInstances`. */
  declare readonly enabledMetrics: Output<string[] | undefined>;
  /** Tags. Once declared, any other tag is drift. The Provider's default tags do not apply. */
  declare readonly tags: Output<
    | {
        /** The key. */
        key: string;
        /** The value. */
        value: string;
        /** Whether new instances get it too. */
        propagateAtLaunch: boolean;
      }[]
    | undefined
  >;
  /** Starts replacing the instances when `launchTemplate` changes. */
  declare readonly instanceRefresh: Output<
    | {
        /** How instances are replaced. */
        strategy: string;
        /** How fast they are replaced. */
        preferences?: {
          /** The share that stays in service. */
          minHealthyPercentage?: number;
          /** The share that may run at once. */
          maxHealthyPercentage?: number;
          /** The seconds that a new instance needs, as text. */
          instanceWarmup?: string;
          /** Whether instances that are up to date stay. */
          skipMatching?: boolean;
        };
      }
    | undefined
  >;
  /** How long to wait for healthy instances; `0` for not at all. */
  declare readonly waitForCapacityTimeout: Output<string>;
  /** Whether a delete ends its instances without draining them. */
  declare readonly forceDelete: Output<boolean>;
  /** Its ARN. */
  declare readonly arn: Output<string>;

  constructor(name: string, args: GroupArgs, opts?: CustomResourceOptions) {
    super('aws:autoscaling:Group', name, args, opts);
  }
}
