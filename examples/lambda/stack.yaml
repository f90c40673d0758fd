# A function, from the Component beside this file, that gets every message of a topic.
#
#   kubectl apply -f examples/lambda/
apiVersion: plumbline.dev/v1alpha1
kind: Stack
metadata:
  name: greeter
spec:
  approval: Never # So that the example can be deleted in one step. By default, losing its logs takes an approval.
  resources:
    greeter:
      type: acme:serverless:Function
      properties:
        name: greeter
        environment: { GREETING: Hello }
        source: |
          export async function handler({ Records }) {
            for (const { Sns } of Records) console.log(process.env.GREETING, Sns.Message);
          }
      options: { version: ^1.0.0 }
    visitors:
      type: aws:sns:Topic
    permission:
      type: aws:lambda:Permission
      properties:
        function: ${greeter.arn}
        action: lambda:InvokeFunction
        principal: sns.amazonaws.com
        sourceArn: ${visitors.arn}
    subscription:
      type: aws:sns:TopicSubscription
      properties:
        topic: ${visitors.arn}
        protocol: lambda
        endpoint: ${greeter.arn}
      options:
        dependsOn: ['${permission}']
  outputs:
    function: ${greeter.arn}
    topic: ${visitors.arn}
    logGroup: ${greeter.logGroup}
