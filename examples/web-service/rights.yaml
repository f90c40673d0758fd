# The Stack writes to the cluster as this ServiceAccount, and can do only what the Role allows.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: web-service
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: web-service
rules:
  - apiGroups: ['']
    resources: [secrets]
    resourceNames: [web-service-database]
    verbs: [get, create, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: web-service
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: web-service }
subjects:
  - { kind: ServiceAccount, name: web-service }
