import { qualifiedAction, succeeded, type Call, type Layer, type Reply } from './call.ts';
import { badRequest, errorReply } from './errors.ts';
import { listingOf } from './listing.ts';
import { parseXml, texts } from './xml.ts';

/** By creating action: the field that names the new resource, and the error while it cannot be seen. */
const CREATES: Record<string, [field: string, notFound: string, status?: number]> = {
  // EC2 names a resource in its response; the others, in the request.
  'ec2:CreateVpc': ['vpcId', 'InvalidVpcID.NotFound'],
  'ec2:CreateSubnet': ['subnetId', 'InvalidSubnetID.NotFound'],
  'ec2:CreateInternetGateway': ['internetGatewayId', 'InvalidInternetGatewayID.NotFound'],
  'ec2:CreateRouteTable': ['routeTableId', 'InvalidRouteTableID.NotFound'],
  'ec2:CreateSecurityGroup': ['groupId', 'InvalidGroup.NotFound'],
  'ec2:AuthorizeSecurityGroupIngress': ['securityGroupRuleId', 'InvalidSecurityGroupRuleId.NotFound'],
  'ec2:AuthorizeSecurityGroupEgress': ['securityGroupRuleId', 'InvalidSecurityGroupRuleId.NotFound'],
  'ec2:RunInstances': ['instanceId', 'InvalidInstanceID.NotFound'],
  'ec2:AllocateAddress': ['allocationId', 'InvalidAllocationID.NotFound'],
  'ec2:CreateNatGateway': ['natGatewayId', 'NatGatewayNotFound'],
  'ec2:CreateLaunchTemplate': ['launchTemplateId', 'InvalidLaunchTemplateId.NotFound'],
  'ec2:CreateVolume': ['volumeId', 'InvalidVolume.NotFound'],
  'ec2:CreateKeyPair': ['keyName', 'InvalidKeyPair.NotFound'],
  'ec2:ImportKeyPair': ['keyName', 'InvalidKeyPair.NotFound'],
  's3:CreateBucket': ['Bucket', 'NoSuchBucket', 404],
  'iam:CreateRole': ['RoleName', 'NoSuchEntity', 404],
  'iam:CreatePolicy': ['PolicyName', 'NoSuchEntity', 404],
  'iam:CreateInstanceProfile': ['InstanceProfileName', 'NoSuchEntity', 404],
  'rds:CreateDBInstance': ['DBInstanceIdentifier', 'DBInstanceNotFound', 404],
  'rds:CreateDBSubnetGroup': ['DBSubnetGroupName', 'DBSubnetGroupNotFoundFault', 404],
  'elasticloadbalancing:CreateLoadBalancer': ['Name', 'LoadBalancerNotFound'],
  'elasticloadbalancing:CreateTargetGroup': ['Name', 'TargetGroupNotFound'],
  'sns:CreateTopic': ['Name', 'NotFound', 404],
  'sqs:CreateQueue': ['QueueName', 'QueueDoesNotExist'],
  'secretsmanager:CreateSecret': ['Name', 'ResourceNotFoundException'],
  'logs:CreateLogGroup': ['logGroupName', 'ResourceNotFoundException'],
  'dynamodb:CreateTable': ['TableName', 'ResourceNotFoundException'],
  'lambda:CreateFunction': ['FunctionName', 'ResourceNotFoundException', 404],
};

/** What other services say about a role or an instance profile that has not reached them. */
const IAM_NOT_PROPAGATED: Record<string, [code: string, message: string]> = {
  ec2: ['InvalidParameterValue', 'Invalid IAM Instance Profile name'],
  lambda: ['InvalidParameterValueException', 'The role defined for the function cannot be assumed by Lambda.'],
};

interface Hidden {
  creation: Call;
  /** Its id or name, then its ARN if the response gave one. */
  names: string[];
  notFound: string;
  status: number;
  until: number;
  callsLeft: number;
}

const refersTo = ({ names }: Hidden, value: string): boolean =>
  names.some((name) => value === name || value.endsWith(`/${name}`) || value.endsWith(`:${name}`));

/** A filter that matches nothing gives an empty list, not an error. */
const isFilter = (parameter: string): boolean => /^Filters?\.|prefix$/i.test(parameter);

function refusal(call: Call, hidden: Hidden): Reply | undefined {
  // The part of AWS that creates knows its own names at once: a repeat is a conflict, not a miss.
  if (call.action === hidden.creation.action) return undefined;
  const named = Object.entries(call.params).some(([key, value]) => !isFilter(key) && refersTo(hidden, value));
  if (!named) return undefined;
  if (call.service === hidden.creation.service) {
    const message = `'${hidden.names[0] ?? ''}' does not exist`;
    return errorReply(call, { status: hidden.status, code: hidden.notFound, message });
  }
  const unpropagated = hidden.creation.service === 'iam' && IAM_NOT_PROPAGATED[call.service];
  return unpropagated ? badRequest(call, ...unpropagated) : undefined;
}

/** Eventual consistency: a new resource is missing from lists, and calls that name it say that it does not exist. */
export class Invisibility {
  private hidden: Hidden[] = [];

  static canHide(call: Call): boolean {
    return qualifiedAction(call) in CREATES;
  }

  /** Hides what `call` created until `ms` have passed or `calls` calls have missed it, whichever comes first. */
  hide(call: Call, reply: Reply, { ms = Infinity, calls = Infinity }): void {
    const create = CREATES[qualifiedAction(call)];
    if (!create || !succeeded(reply)) return;
    const [field, notFound, status = 400] = create;
    const name = call.service === 'ec2' ? texts(parseXml(reply), field)[0] : call.params[field];
    if (name === undefined) return;
    const arns = reply.body.toString().match(/arn:aws:[^"<\s]+/g) ?? [];
    const names = [name, ...arns.filter((arn) => arn.includes(name)).slice(0, 1)];
    this.hidden.push({ creation: call, names, notFound, status, until: Date.now() + ms, callsLeft: calls });
  }

  /** Makes everything visible. */
  reveal(): void {
    this.hidden = [];
  }

  readonly layer: Layer = async (call, next) => {
    for (const hidden of this.stillHidden()) {
      const refused = refusal(call, hidden);
      if (!refused) continue;
      hidden.callsLeft--;
      return refused;
    }
    const reply = await next();
    const candidates = this.stillHidden().filter(({ creation }) => creation.service === call.service);
    const listing = candidates.length > 0 ? listingOf(call, reply) : undefined;
    if (!listing) return reply;
    const causes = listing.entries.map((values) =>
      candidates.find((hidden) => values.some((value) => refersTo(hidden, value))),
    );
    for (const hidden of new Set(causes)) if (hidden) hidden.callsLeft--;
    return listing.render((index) => !causes[index]);
  };

  private stillHidden(): Hidden[] {
    this.hidden = this.hidden.filter(({ until, callsLeft }) => callsLeft > 0 && Date.now() < until);
    return this.hidden;
  }
}
