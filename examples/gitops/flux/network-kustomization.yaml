apiVersion: v1
kind: Namespace
metadata:
  name: network
---
apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata:
  name: network
  namespace: flux-system
spec:
  sourceRef:
    kind: GitRepository
    name: flux-system
  path: ./examples/gitops/app
  targetNamespace: network
  interval: 10m
  prune: true
  # Ready only once the cloud matches, so that other Kustomizations can depend on this one.
  wait: true
  timeout: 20m
  postBuild:
    substitute:
      environment: production
