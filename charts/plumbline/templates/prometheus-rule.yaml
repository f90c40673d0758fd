{{- if .Values.prometheusRule.enabled }}
{{- /* A shard with no pod at all has no series, so the rule must know the shards by name. */}}
{{- $absent := "absent(plumbline_leader{shard=%q})" }}
{{- $eachAbsent := list }}
{{- range $name, $_ := include "plumbline.shards" . | fromYaml }}
{{- $eachAbsent = append $eachAbsent (printf $absent $name) }}
{{- end }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
{{ include "plumbline.metadata" (dict "root" . "labels" .Values.prometheusRule.labels) }}
spec:
  {{- .Files.Get "files/alerts.yaml" | replace (printf $absent "default") (join " or " $eachAbsent) | nindent 2 }}
{{- end }}
