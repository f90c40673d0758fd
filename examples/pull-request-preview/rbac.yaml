# All that a preview needs. It can read no Secret, and write nothing.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: preview
  namespace: default
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: plumbline-preview
rules:
  - apiGroups: [plumbline.dev]
    resources: [stacks, components, providers, policies]
    verbs: [get, list]
  - apiGroups: ['']
    resources: [configmaps, namespaces]
    verbs: [get]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: plumbline-preview
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: plumbline-preview
subjects:
  - kind: ServiceAccount
    name: preview
    namespace: default
