{{- if .Values.serviceAccount.create }}
apiVersion: v1
kind: ServiceAccount
{{ include "plumbline.metadata" (dict "root" . "name" (include "plumbline.serviceAccountName" .) "annotations" .Values.serviceAccount.annotations) }}
{{- end }}
