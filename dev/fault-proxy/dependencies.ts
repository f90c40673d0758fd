import type { Element } from '@xmldom/xmldom';
import { qualifiedAction, type Layer, type Params } from './call.ts';
import { errorReply } from './errors.ts';
import type { Ask } from './upstream.ts';
import { children, elements, listItems, texts } from './xml.ts';

interface Cloud {
  ask: Ask;
  /** The services that have been called. Asking any other would only make the emulator load it. */
  servicesInUse: ReadonlySet<string>;
}

interface Rule {
  blocked(params: Params, cloud: Cloud): Promise<boolean>;
  code?: string;
  status?: number;
}

const filter = (name: string, value = ''): Params => ({ 'Filter.1.Name': name, 'Filter.1.Value.1': value });
const mentions = (element: Element, value = ''): boolean => texts(element, '*').includes(value);
const field = (element: Element, name: string): string | null | undefined =>
  children(element).find((child) => child.tagName === name)?.textContent;

/** Everything that has a network interface. */
async function networkUsers({ ask, servicesInUse }: Cloud): Promise<Element[]> {
  const instances = listItems(await ask('ec2', 'DescribeInstances'), 'instancesSet').filter(
    (instance) => !elements(instance, 'instanceState').some((state) => mentions(state, 'terminated')),
  );
  const gateways = listItems(await ask('ec2', 'DescribeNatGateways'), 'natGatewaySet').filter(
    (gateway) => field(gateway, 'state') !== 'deleted',
  );
  const balancers = servicesInUse.has('elasticloadbalancing')
    ? listItems(await ask('elasticloadbalancing', 'DescribeLoadBalancers'), 'LoadBalancers')
    : [];
  return [...instances, ...gateways, ...balancers, ...(await databases({ ask, servicesInUse }))];
}

async function databases({ ask, servicesInUse }: Cloud): Promise<Element[]> {
  return servicesInUse.has('rds') ? listItems(await ask('rds', 'DescribeDBInstances'), 'DBInstances') : [];
}

const isUsed = async (id: string | undefined, cloud: Cloud): Promise<boolean> =>
  (await networkUsers(cloud)).some((user) => mentions(user, id));

const securityGroups = async (ask: Ask, params?: Params): Promise<Element[]> =>
  listItems(await ask('ec2', 'DescribeSecurityGroups', params), 'securityGroupInfo');

const isPublic = (user: Element): boolean =>
  Boolean(field(user, 'ipAddress') || field(user, 'Scheme') === 'internet-facing') ||
  (Boolean(field(user, 'natGatewayId')) && texts(user, 'publicIp').some(Boolean));

/** Calls that the emulator allows and AWS refuses. */
const RULES: Record<string, Rule> = {
  'ec2:DeleteSubnet': { blocked: ({ SubnetId }, cloud) => isUsed(SubnetId, cloud) },
  'ec2:DeleteSecurityGroup': {
    blocked: async ({ GroupId }, cloud) =>
      GroupId !== undefined &&
      ((await isUsed(GroupId, cloud)) ||
        (await securityGroups(cloud.ask)).some(
          (group) => field(group, 'groupId') !== GroupId && mentions(group, GroupId),
        )),
  },
  'ec2:DeleteVpc': {
    async blocked({ VpcId }, { ask }) {
      const groups = await securityGroups(ask, filter('vpc-id', VpcId));
      const gateways = await ask('ec2', 'DescribeInternetGateways', filter('attachment.vpc-id', VpcId));
      return (
        groups.some((group) => field(group, 'groupName') !== 'default') ||
        listItems(gateways, 'internetGatewaySet').length > 0
      );
    },
  },
  'ec2:DetachInternetGateway': {
    blocked: async ({ VpcId }, cloud) =>
      (await networkUsers(cloud)).some((user) => mentions(user, VpcId) && isPublic(user)),
  },
  'ec2:ReleaseAddress': {
    code: 'InvalidIPAddress.InUse',
    async blocked({ AllocationId }, { ask }) {
      const addresses = await ask('ec2', 'DescribeAddresses', filter('allocation-id', AllocationId));
      return texts(addresses, 'instanceId').some(Boolean);
    },
  },
  'ec2:AssociateRouteTable': {
    code: 'Resource.AlreadyAssociated',
    async blocked({ SubnetId, RouteTableId }, { ask }) {
      if (SubnetId === undefined) return false;
      const tables = await ask('ec2', 'DescribeRouteTables', filter('association.subnet-id', SubnetId));
      return listItems(tables, 'routeTableSet').some((table) => field(table, 'routeTableId') !== RouteTableId);
    },
  },
  'iam:DeletePolicy': {
    code: 'DeleteConflict',
    status: 409,
    blocked: async ({ PolicyArn = '' }, { ask }) =>
      elements(await ask('iam', 'ListEntitiesForPolicy', { PolicyArn }), 'member').length > 0,
  },
  'rds:DeleteDBSubnetGroup': {
    code: 'InvalidDBSubnetGroupStateFault',
    blocked: async ({ DBSubnetGroupName = '' }, cloud) =>
      (await databases(cloud)).some((database) => texts(database, 'DBSubnetGroupName').includes(DBSubnetGroupName)),
  },
};

/** Refuses to remove what is still in use. */
export function dependencyChecks(cloud: Cloud): Layer {
  return async (call, next) => {
    const rule = RULES[qualifiedAction(call)];
    if (!rule || !(await rule.blocked(call.params, cloud))) return next();
    const { status = 400, code = 'DependencyViolation' } = rule;
    return errorReply(call, {
      status,
      code,
      message: `${call.action} was refused: the resource has a dependent object`,
    });
  };
}
