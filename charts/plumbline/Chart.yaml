apiVersion: v2
name: plumbline
description: A Kubernetes controller that keeps cloud infrastructure equal to Stack and Component manifests.
type: application
version: 0.1.0
appVersion: 0.1.0
keywords: [infrastructure-as-code, drift, aws, gitops]
