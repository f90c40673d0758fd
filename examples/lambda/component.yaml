# A function together with what every function needs: a log group that expires, and a role that may write to it alone.
apiVersion: plumbline.dev/v1alpha1
kind: Component
metadata:
  name: function-1.0.0
spec:
  type: acme:serverless:Function
  version: 1.0.0
  inputs:
    name: { type: string, description: The function's name. }
    source: { type: string, description: A JavaScript module that exports `handler`. }
    environment: { type: object, items: { type: string }, default: {} }
    memorySize: { type: integer, default: 128 }
    retentionInDays: { type: integer, default: 14 }
  resources:
    logs:
      type: aws:cloudwatch:LogGroup
      properties:
        name: /aws/lambda/${name} # Where Lambda writes unless told otherwise.
        retentionInDays: ${retentionInDays}
    role:
      type: aws:iam:Role
      properties:
        assumeRolePolicy:
          Version: '2012-10-17'
          Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: 'sts:AssumeRole' }]
    logging:
      type: aws:iam:RolePolicy
      properties:
        role: ${role.name}
        policy:
          Version: '2012-10-17'
          Statement:
            - { Effect: Allow, Action: ['logs:CreateLogStream', 'logs:PutLogEvents'], Resource: '${logs.arn}:*' }
    function:
      type: aws:lambda:Function
      properties:
        name: ${name}
        role: ${role.arn}
        runtime: nodejs22.x
        handler: index.handler
        memorySize: ${memorySize}
        environment: { variables: '${environment}' }
        code:
          fn::assetArchive:
            index.mjs: { fn::stringAsset: '${source}' }
      options:
        dependsOn: ['${logging}']
  outputs:
    arn: ${function.arn}
    role: ${role.name}
    logGroup: ${logs.name}
