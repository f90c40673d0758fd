apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: staging-network
  labels: { example: layered }
spec:
  resources:
    network:
      type: example:platform:Network
      properties: { cidr: 10.10.0.0/16, zones: [us-east-1a, us-east-1b] }
      options: { version: ^1.0.0 }
  outputs:
    vpcId: ${network.vpcId}
    cidr: ${network.cidr}
    subnetIds: ${network.subnetIds}
---
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: staging-data
  labels: { example: layered }
spec:
  approval: Never # In production, losing data takes an approval.
  resources:
    network:
      type: plumbline:StackReference
      properties: { name: staging-network }
    database:
      type: example:platform:Database
      properties: { network: '${network.outputs}', size: small }
      options: { version: ^1.0.0 }
  outputs:
    url: ${database.url} # Secret, because the password is in it.
---
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: staging-workload
  labels: { example: layered }
spec:
  approval: Never # In production, losing data takes an approval.
  resources:
    data:
      type: plumbline:StackReference
      properties: { name: staging-data }
    workers:
      type: example:platform:Workers
      properties: { jobs: [mail, reports], databaseUrl: '${data.outputs.url}', keepLogs: false }
      options: { version: ^1.0.0 }
  outputs:
    queues: ${workers.queues}
