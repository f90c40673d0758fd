apiVersion: plumbline.dev/v1alpha1
kind: Component
metadata:
  name: network
spec:
  type: acme:net:Network
  version: 1.0.0
  inputs:
    cidr: { type: string }
    environment: { type: string }
  resources:
    vpc:
      type: aws:ec2:Vpc
      properties:
        cidrBlock: ${cidr}
        tags:
          Environment: ${environment}
  outputs:
    vpcId: ${vpc.id}
