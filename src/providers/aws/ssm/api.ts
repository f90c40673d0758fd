import { SSMClient } from '@aws-sdk/client-ssm';
import { defineService } from '../service.ts';

export const ssm = defineService({
  name: 'ssm',
  client: (config) => new SSMClient(config),
  // Parameter Store's standard throughput.
  limit: (action) =>
    /^(DescribeParameters|PutParameter|DeleteParameter)$/.test(action) ? { burst: 10, rate: 3 } : undefined,
});
