# Flux substitutes variables here, and the Stack reads the result: write the value as ${environment} to use one.
apiVersion: v1
kind: ConfigMap
metadata:
  name: settings
data:
  environment: staging
