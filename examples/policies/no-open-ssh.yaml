# No security group may let the whole internet reach port 22.
apiVersion: plumbline.dev/v1alpha1
kind: Policy
metadata:
  name: no-open-ssh
spec:
  rules:
    - name: inline-rules
      types: [aws:ec2:SecurityGroup]
      assert: >-
        !lookup(resource.properties, "ingress", []).exists(rule,
          (rule.protocol in ["-1", "all"] || rule.protocol.lower() in ["tcp", "6"] && rule.fromPort <= 22 && rule.toPort >= 22) &&
          (lookup(rule, "cidrBlocks", []) + lookup(rule, "ipv6CidrBlocks", [])).exists(cidr, cidr.endsWith("/0")))
      message: SSH may not be open to everyone; name the networks that need it.
    - name: separate-rules
      types: [aws:vpc:SecurityGroupIngressRule]
      assert: >-
        ![resource.properties].exists(rule,
          (rule.ipProtocol in ["-1", "all"] || rule.ipProtocol.lower() in ["tcp", "6"] && rule.fromPort <= 22 && rule.toPort >= 22) &&
          ["cidrIpv4", "cidrIpv6"].exists(field, lookup(rule, field, "").endsWith("/0")))
      message: SSH may not be open to everyone; name the networks that need it.
    - name: classic-rules
      types: [aws:ec2:SecurityGroupRule]
      assert: >-
        ![resource.properties].exists(rule, rule.type == "ingress" &&
          (rule.protocol in ["-1", "all"] || rule.protocol.lower() in ["tcp", "6"] && rule.fromPort <= 22 && rule.toPort >= 22) &&
          (lookup(rule, "cidrBlocks", []) + lookup(rule, "ipv6CidrBlocks", [])).exists(cidr, cidr.endsWith("/0")))
      message: SSH may not be open to everyone; name the networks that need it.
