# Connects the provider that main.ts starts. The Provider's name is the package of its types.
apiVersion: v1
kind: Secret
metadata: { name: uptime, namespace: plumbline-system }
stringData: { token: example }
---
apiVersion: plumbline.dev/v1alpha1
kind: Provider
metadata: { name: uptime, namespace: plumbline-system }
spec:
  package: http
  http:
    url: http://127.0.0.1:7070
    tokenSecretRef: { name: uptime }
  allowedNamespaces: ['*']
---
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: monitors
spec:
  resources:
    shop:
      type: uptime:index:Monitor
      properties: { url: 'https://shop.example.com', intervalSeconds: 30 }
  outputs:
    id: ${shop.id}
    pingKey: ${shop.pingKey}
