# What costs money says which team it belongs to.
apiVersion: plumbline.dev/v1alpha1
kind: Policy
metadata:
  name: required-tags
spec:
  rules:
    - name: team-tag
      types: [aws:ec2:Instance, aws:ec2:Vpc, aws:s3:Bucket, aws:rds:Instance, aws:dynamodb:Table]
      # tagsAll has the default tags of the Provider.
      assert: '["tags", "tagsAll"].exists(field, "Team" in lookup(resource.properties, field, {}))'
      message: Add the tag Team.
    - name: team-label
      enforcement: Advisory
      assert: has(stack.metadata.labels) && "team" in stack.metadata.labels
      message: Label the Stack with its team.
