# No bucket may be opened to the public, except in namespaces labelled plumbline.dev/public-buckets: allowed.
apiVersion: plumbline.dev/v1alpha1
kind: Policy
metadata:
  name: no-public-buckets
spec:
  namespaceSelector:
    matchExpressions:
      - { key: plumbline.dev/public-buckets, operator: NotIn, values: [allowed] }
  rules:
    - name: block-public-access
      types: [aws:s3:BucketPublicAccessBlock]
      assert: >-
        ["blockPublicAcls", "blockPublicPolicy", "ignorePublicAcls", "restrictPublicBuckets"]
          .all(setting, lookup(resource.properties, setting, false))
      message: All four settings of a public access block must be true.
    - name: no-public-acl
      types: ['aws:s3:*']
      assert: '!(lookup(resource.properties, "acl", "private") in ["public-read", "public-read-write", "authenticated-read"])'
      message: The ACL may not grant access to everyone.
    - name: no-public-principal
      types: [aws:s3:BucketPolicy]
      # Statement and Principal.AWS may each be one item or a list: flatten makes a list of either.
      assert: >-
        flatten([fromJSON(resource.properties.policy).Statement]).all(statement,
          statement.Effect != "Allow" || (
            !has(statement.NotPrincipal) &&
            statement.Principal != "*" &&
            !("*" in flatten([lookup(statement.Principal, "AWS", [])]))))
      message: A bucket policy may not allow the principal "*".
    - name: no-public-grant
      types: [aws:s3:BucketAcl]
      assert: >-
        !lookup(lookup(resource.properties, "accessControlPolicy", {}), "grants", [])
          .exists(grant, lookup(grant.grantee, "uri", "").contains("/groups/global/"))
      message: The ACL may not grant access to everyone.
