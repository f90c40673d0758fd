{{- if .Values.dashboard.enabled }}
apiVersion: v1
kind: ConfigMap
{{ include "plumbline.metadata" (merge (dict "root" . "suffix" "dashboard") .Values.dashboard) }}
data:
  plumbline.json: |
    {{- .Files.Get "files/dashboard.json" | nindent 4 }}
{{- end }}
