# A public web server in a network of its own, and a versioned bucket: ten resources. `npm start` applies it.
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: web
spec:
  approval: Never # By default, deleting the server or the bucket would wait for an approval.
  config:
    instanceType: { type: string, default: t3.micro }
  variables:
    image:
      fn::invoke:
        function: aws:ec2:getAmi
        arguments:
          owners: [amazon]
          mostRecent: true
          filters: [{ name: name, values: ['al2023-ami-2023.*-x86_64'] }]
        return: id
  resources:
    vpc:
      type: aws:ec2:Vpc
      properties:
        cidrBlock: 10.0.0.0/16
        enableDnsHostnames: true
        enableDnsSupport: true
        tags: { Name: web, Team: storefront }
    gateway:
      type: aws:ec2:InternetGateway
      properties:
        vpcId: ${vpc.id}
    subnet:
      type: aws:ec2:Subnet
      properties:
        vpcId: ${vpc.id}
        cidrBlock: 10.0.1.0/24
        availabilityZone: us-east-1a
        mapPublicIpOnLaunch: true
    routes:
      type: aws:ec2:RouteTable
      properties:
        vpcId: ${vpc.id}
    default-route:
      type: aws:ec2:Route
      properties:
        routeTableId: ${routes.id}
        destinationCidrBlock: 0.0.0.0/0
        gatewayId: ${gateway.id}
    subnet-routes:
      type: aws:ec2:RouteTableAssociation
      properties:
        subnetId: ${subnet.id}
        routeTableId: ${routes.id}
    firewall:
      type: aws:ec2:SecurityGroup
      properties:
        vpcId: ${vpc.id}
        description: SSH from the office, HTTP from anywhere
        ingress:
          - { protocol: tcp, fromPort: 22, toPort: 22, cidrBlocks: [203.0.113.0/24] }
          - { protocol: tcp, fromPort: 80, toPort: 80, cidrBlocks: [0.0.0.0/0] }
        egress:
          - { protocol: '-1', fromPort: 0, toPort: 0, cidrBlocks: [0.0.0.0/0] }
    server:
      type: aws:ec2:Instance
      properties:
        ami: ${image}
        instanceType: ${instanceType}
        subnetId: ${subnet.id}
        vpcSecurityGroupIds: ['${firewall.id}']
        userData: |
          #!/bin/sh
          dnf install -y nginx
          echo "served by $${HOSTNAME}" > /usr/share/nginx/html/index.html
          systemctl enable --now nginx
      options:
        dependsOn: ['${default-route}', '${subnet-routes}']
        ignoreChanges: [ami]
    assets:
      type: aws:s3:Bucket
      properties:
        bucketPrefix: web-assets-
        forceDestroy: true
    assets-versioning:
      type: aws:s3:BucketVersioning
      properties:
        bucket: ${assets.id}
        versioningConfiguration: { status: Enabled }
  outputs:
    vpcId: ${vpc.id}
    subnetId: ${subnet.id}
    firewallId: ${firewall.id}
    publicIp: ${server.publicIp}
    url: http://${server.publicDns}
    bucket: ${assets.id}
    bucketArn: ${assets.arn}
