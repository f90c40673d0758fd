{{- if .Values.rbac.create }}
{{- include "plumbline.grant" (dict "root" . "rules" "cluster" "clusterScoped" true) }}
{{- include "plumbline.grant" (dict "root" . "rules" "home") }}
{{- range uniq .Values.watchNamespaces }}
{{- include "plumbline.grant" (dict "root" $ "rules" "stacks" "suffix" "stacks" "namespace" .) }}
{{- end }}
{{- end }}
