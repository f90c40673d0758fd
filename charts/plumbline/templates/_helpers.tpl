{{- define "plumbline.name" -}}
{{- $name := ternary .Release.Name (printf "%s-plumbline" .Release.Name) (contains "plumbline" .Release.Name) -}}
{{- $name | trunc 40 | trimSuffix "-" -}}
{{- end }}

{{- define "plumbline.selector" -}}
app.kubernetes.io/name: plumbline
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "plumbline.labels" -}}
{{ include "plumbline.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes root, and optionally a suffix for the name, a namespace, clusterScoped, labels and annotations. */}}
{{- define "plumbline.metadata" -}}
metadata:
  name: {{ .name | default (list (include "plumbline.name" .root) .suffix | compact | join "-") | quote }}
  {{- if not .clusterScoped }}
  namespace: {{ .namespace | default .root.Release.Namespace | quote }}
  {{- end }}
  labels:
    {{- merge (include "plumbline.labels" .root | fromYaml) (.labels | default dict) | toYaml | nindent 4 }}
  {{- with .annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
{{- end }}

{{- define "plumbline.serviceAccountName" -}}
{{- .Values.serviceAccount.name | default (include "plumbline.name" .) -}}
{{- end }}

{{/* The settings of every shard by its name, as YAML. */}}
{{- define "plumbline.shards" -}}
{{- $shards := dict -}}
{{- range $name, $own := merge (deepCopy .Values.shards) (dict "default" dict) -}}
{{- $settings := pick $.Values "replicas" "resources" "concurrency" -}}
{{- range $key, $value := $own }}{{ $_ := set $settings $key $value }}{{ end -}}
{{- $_ := set $settings "suffix" (ternary "" $name (eq $name "default")) -}}
{{- $_ := set $shards $name $settings -}}
{{- end -}}
{{- toYaml $shards -}}
{{- end }}
