apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
# The order does not matter: a Stack waits for what it needs.
resources:
  - stack.yaml
  - component.yaml
  - settings.yaml
# Keeps Flux's variable substitution away from Plumbline's own expressions.
patches:
  - target:
      group: plumbline.dev
    patch: |
      kind: any
      metadata:
        name: any
        annotations:
          kustomize.toolkit.fluxcd.io/substitute: disabled
