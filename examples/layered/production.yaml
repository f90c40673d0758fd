apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: production-network
  labels: { example: layered }
spec:
  resources:
    network:
      type: example:platform:Network
      properties: { cidr: 10.20.0.0/16, zones: [us-east-1a, us-east-1b, us-east-1c] }
      options: { version: ^1.0.0 }
  outputs:
    vpcId: ${network.vpcId}
    cidr: ${network.cidr}
    subnetIds: ${network.subnetIds}
---
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: production-data
  labels: { example: layered }
spec:
  resources:
    network:
      type: plumbline:StackReference
      properties: { name: production-network }
    database:
      type: example:platform:Database
      properties: { network: '${network.outputs}', size: large }
      options: { version: ^1.0.0 }
  outputs:
    url: ${database.url} # Secret, because the password is in it.
---
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: production-workload
  labels: { example: layered }
spec:
  resources:
    data:
      type: plumbline:StackReference
      properties: { name: production-data }
    workers:
      type: example:platform:Workers
      properties: { jobs: [mail, reports], databaseUrl: '${data.outputs.url}', keepLogs: true }
      options: { version: ^1.0.0 }
  outputs:
    queues: ${workers.queues}
