{{- if and .Values.rbac.create .Values.rbac.aggregate }}
{{- /* Kubernetes adds view to edit, and edit to admin. No role writes status: it holds the state. */}}
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
{{ include "plumbline.metadata" (dict "root" . "suffix" "view" "clusterScoped" true "labels" (dict "rbac.authorization.k8s.io/aggregate-to-view" "true")) }}
rules:
  - apiGroups: [plumbline.dev]
    resources: [stacks, components, providers, policies]
    verbs: [get, list, watch]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
{{ include "plumbline.metadata" (dict "root" . "suffix" "edit" "clusterScoped" true "labels" (dict "rbac.authorization.k8s.io/aggregate-to-edit" "true" "rbac.authorization.k8s.io/aggregate-to-admin" "true")) }}
rules:
  - apiGroups: [plumbline.dev]
    resources: [stacks, components, providers]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
{{- end }}
