apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: network
spec:
  config:
    environment: { valueFrom: { configMapKeyRef: { name: settings, key: environment } } }
  resources:
    main:
      type: acme:net:Network
      properties:
        cidr: 10.20.0.0/16
        environment: ${environment}
  outputs:
    vpcId: ${main.vpcId}
  writeOutputsTo:
    configMap: network-outputs
