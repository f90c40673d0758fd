apiVersion: v1
kind: Service
{{ include "plumbline.metadata" (dict "root" .) }}
spec:
  {{- /* Headless: each replica has its own metrics, so a balanced address would give a standby's at random. */}}
  clusterIP: None
  selector:
    {{- include "plumbline.selector" . | nindent 4 }}
  ports:
    - name: metrics
      port: 8080
      targetPort: metrics
