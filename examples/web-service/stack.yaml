# A load balancer in front of an auto-scaling group, and a PostgreSQL database whose generated password reaches the
# cluster in the Secret `web-service-database`.
#
#   kubectl apply -f examples/web-service/
#   kubectl delete stack web-service          # First, and alone: deleting the Secret takes the rights in rights.yaml.
#   kubectl delete -f examples/web-service/rights.yaml
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: web-service
spec:
  approval: Never # So that the example can be deleted in one step. By default, losing the database takes an approval.
  serviceAccountName: web-service
  config:
    servers: { type: integer, default: 2 }
    instanceType: { type: string, default: t3.micro }
  variables:
    zones:
      fn::invoke: { function: aws:index:getAvailabilityZones, arguments: { state: available }, return: names }
    image:
      fn::invoke:
        function: aws:ec2:getAmi
        arguments:
          owners: [amazon]
          mostRecent: true
          filters: [{ name: name, values: ['al2023-ami-2023.*-x86_64'] }]
        return: id
    anywhere: { protocol: '-1', fromPort: 0, toPort: 0, cidrBlocks: [0.0.0.0/0] }
  resources:
    # The network: in each of two zones a public subnet, and a private one for the database.
    vpc:
      type: aws:ec2:Vpc
      properties:
        cidrBlock: 10.1.0.0/16
        enableDnsHostnames: true
        tags: { Name: web-service }
    gateway:
      type: aws:ec2:InternetGateway
      properties:
        vpcId: ${vpc.id}
    routes:
      type: aws:ec2:RouteTable
      properties:
        vpcId: ${vpc.id}
        routes: [{ cidrBlock: 0.0.0.0/0, gatewayId: '${gateway.id}' }]
    public:
      type: aws:ec2:Subnet
      forEach:
        a: { range: 10.1.0.0/24, zone: '${zones[0]}' }
        b: { range: 10.1.1.0/24, zone: '${zones[1]}' }
      properties:
        vpcId: ${vpc.id}
        cidrBlock: ${each.value.range}
        availabilityZone: ${each.value.zone}
        mapPublicIpOnLaunch: true
    publicRoutes:
      type: aws:ec2:RouteTableAssociation
      forEach: [a, b]
      properties:
        subnetId: ${public[each.value].id}
        routeTableId: ${routes.id}
    private:
      type: aws:ec2:Subnet
      forEach:
        a: { range: 10.1.10.0/24, zone: '${zones[0]}' }
        b: { range: 10.1.11.0/24, zone: '${zones[1]}' }
      properties:
        vpcId: ${vpc.id}
        cidrBlock: ${each.value.range}
        availabilityZone: ${each.value.zone}

    # Each tier admits only the one before it.
    balancerFirewall:
      type: aws:ec2:SecurityGroup
      properties:
        vpcId: ${vpc.id}
        description: HTTP from anywhere
        ingress: [{ protocol: tcp, fromPort: 80, toPort: 80, cidrBlocks: [0.0.0.0/0] }]
        egress: ['${anywhere}']
    serverFirewall:
      type: aws:ec2:SecurityGroup
      properties:
        vpcId: ${vpc.id}
        description: HTTP from the load balancer
        ingress: [{ protocol: tcp, fromPort: 80, toPort: 80, securityGroups: ['${balancerFirewall.id}'] }]
        egress: ['${anywhere}']
    databaseFirewall:
      type: aws:ec2:SecurityGroup
      properties:
        vpcId: ${vpc.id}
        description: PostgreSQL from the servers
        ingress: [{ protocol: tcp, fromPort: 5432, toPort: 5432, securityGroups: ['${serverFirewall.id}'] }]

    balancer:
      type: aws:lb:LoadBalancer
      properties:
        subnets: ['${public["a"].id}', '${public["b"].id}']
        securityGroups: ['${balancerFirewall.id}']
        dropInvalidHeaderFields: true
      options:
        dependsOn: ['${publicRoutes}'] # AWS refuses a public load balancer in a VPC that has no gateway yet.
    targets:
      type: aws:lb:TargetGroup
      properties:
        vpcId: ${vpc.id}
        port: 80
        protocol: HTTP
        deregistrationDelay: 30
        healthCheck: { path: /, interval: 10, timeout: 5 }
    listener:
      type: aws:lb:Listener
      properties:
        loadBalancerArn: ${balancer.arn}
        port: 80
        protocol: HTTP
        defaultActions: [{ type: forward, targetGroupArn: '${targets.arn}' }]

    server:
      type: aws:ec2:LaunchTemplate
      properties:
        imageId: ${image}
        instanceType: ${instanceType}
        vpcSecurityGroupIds: ['${serverFirewall.id}']
        metadataOptions: { httpTokens: required }
        userData:
          fn::toBase64: |
            #!/bin/sh
            dnf install -y nginx
            echo "served by $(hostname)" > /usr/share/nginx/html/index.html
            systemctl enable --now nginx
    fleet:
      type: aws:autoscaling:Group
      properties:
        minSize: ${servers}
        maxSize: ${servers * 2}
        launchTemplate: { id: '${server.id}', version: $Latest }
        vpcZoneIdentifiers: ['${public["a"].id}', '${public["b"].id}']
        targetGroupArns: ['${targets.arn}']
        healthCheckType: ELB
        tags: [{ key: Name, value: web-service, propagateAtLaunch: true }]
      options:
        dependsOn: ['${listener}'] # Health checks begin once a listener uses the target group.

    password:
      type: random:RandomPassword
      properties: { length: 32, special: false }
    databaseSubnets:
      type: aws:rds:SubnetGroup
      properties:
        subnetIds: ['${private["a"].id}', '${private["b"].id}']
    database:
      type: aws:rds:Instance
      properties:
        engine: postgres
        engineVersion: '16' # Any 16.x, so a minor upgrade by AWS is no drift.
        instanceClass: db.t4g.micro
        allocatedStorage: 20
        storageEncrypted: true
        dbName: app
        username: app
        password: ${password.result}
        dbSubnetGroupName: ${databaseSubnets.name}
        vpcSecurityGroupIds: ['${databaseFirewall.id}']
        skipFinalSnapshot: true # Leave this out for data that matters.
    connection:
      type: kubernetes:core/v1:Secret
      properties:
        metadata: { name: web-service-database }
        stringData:
          host: ${database.address}
          port: ${string(database.port)}
          database: ${database.dbName}
          username: ${database.username}
          password: ${password.result}
  outputs:
    url: http://${balancer.dnsName}
    database: ${database.endpoint}
    group: ${fleet.name}
