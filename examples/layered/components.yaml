# The Components that both environments share. Each environment is three Stacks: network, data and workload.
#
#   kubectl apply -f examples/layered/     # In any order: a Stack waits for what it needs.
#   kubectl delete stacks -l example=layered   # A Stack's deletion waits for the Stacks that reference it.
apiVersion: plumbline.dev/v1alpha1
kind: Component
metadata:
  name: network-1.0.0
spec:
  type: example:platform:Network
  version: 1.0.0
  description: A VPC with one subnet in each zone.
  inputs:
    cidr: { type: string, description: The address range of the VPC. }
    zones: { type: List<string>, description: Availability zones. Add new ones at the end. }
  resources:
    vpc:
      type: aws:ec2:Vpc
      properties:
        cidrBlock: ${cidr}
        tags: { Name: '${pulumi.stack}' }
    subnets:
      type: aws:ec2:Subnet
      forEach: ${zipMap(zones, range(size(zones)))}
      properties:
        vpcId: ${vpc.id}
        availabilityZone: ${each.key}
        cidrBlock: ${cidrSubnet(cidr, 8, each.value)}
  outputs:
    vpcId: ${vpc.id}
    cidr: ${cidr}
    subnetIds: ${subnets.values()}
---
apiVersion: plumbline.dev/v1alpha1
kind: Component
metadata:
  name: database-1.0.0
spec:
  type: example:platform:Database
  version: 1.0.0
  description: PostgreSQL with a generated password, reachable from its VPC.
  inputs:
    network: { type: object, description: The outputs of a Network. }
    size: { type: string, enum: [small, large], default: small }
  resources:
    password:
      type: random:RandomPassword
      properties: { length: 32, special: false }
    subnets:
      type: aws:rds:SubnetGroup
      properties:
        subnetIds: ${network.subnetIds}
    firewall:
      type: aws:ec2:SecurityGroup
      properties:
        vpcId: ${network.vpcId}
        ingress:
          - { protocol: tcp, fromPort: 5432, toPort: 5432, cidrBlocks: ['${network.cidr}'] }
    server:
      type: aws:rds:Instance
      properties:
        engine: postgres
        instanceClass: '${size == "large" ? "db.m6g.large" : "db.t4g.micro"}'
        multiAz: ${size == "large"}
        allocatedStorage: 20
        username: app
        password: ${password.result}
        dbSubnetGroupName: ${subnets.name}
        vpcSecurityGroupIds: ['${firewall.id}']
        skipFinalSnapshot: true
  outputs:
    url: postgres://app:${password.result}@${server.endpoint}
---
apiVersion: plumbline.dev/v1alpha1
kind: Component
metadata:
  name: workers-1.0.0
spec:
  type: example:platform:Workers
  version: 1.0.0
  description: A queue for each kind of job, and the database URL where workers can fetch it.
  inputs:
    jobs: { type: List<string> }
    databaseUrl: { type: string, secret: true }
    keepLogs: { type: boolean, default: false }
  resources:
    queues:
      type: aws:sqs:Queue
      forEach: ${jobs}
    database:
      type: aws:ssm:Parameter
      properties:
        name: /${pulumi.project}/${pulumi.stack}/database-url
        type: SecureString
        value: ${databaseUrl}
    logs:
      type: aws:cloudwatch:LogGroup
      when: ${keepLogs}
      properties: { retentionInDays: 90 }
  outputs:
    queues: ${jobs.map(job, queues[job].url)}
