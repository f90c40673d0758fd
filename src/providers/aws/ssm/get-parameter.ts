import { GetParameterCommand } from '@aws-sdk/client-ssm';
import { ProviderError } from '../../errors.ts';
import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';
import { ssm } from './api.ts';

export default defineFunction({
  token: 'aws:ssm:getParameter',
  description: "Reads a parameter: one of the account's, or a public one such as the latest AMI.",
  inputs: {
    name: p.string({ description: 'Its name or ARN, which may end in `:<version>` or `:<label>`.', required: true }),
    withDecryption: p.boolean({ description: 'Whether a SecureString is decrypted.', default: true }),
  },
  outputs: {
    id: p.string({ description: 'Its name.' }),
    name: p.string({ description: 'Its name.' }),
    arn: p.string({ description: 'Its ARN.' }),
    type: p.string({ description: 'String, StringList or SecureString.' }),
    value: p.string({ description: 'Its value, always as a secret.', secret: true }),
    insecureValue: p.string({ description: 'Its value, not as a secret; empty for a SecureString.' }),
    version: p.integer({ description: 'Its version.' }),
  },
  actions: ['ssm:GetParameter'],
  async invoke(context, { name, withDecryption }) {
    const command = new GetParameterCommand({ Name: name, WithDecryption: withDecryption });
    const found = (await ssm(context, command, { tolerate: ['ParameterNotFound', 'ParameterVersionNotFound'] }))
      ?.Parameter;
    if (!found)
      throw new ProviderError('terminal', `there is no such parameter in ${context.session.region}; check its name`);
    const { Name, ARN, Type, Value, Version } = found;
    const insecureValue = Type === 'SecureString' ? '' : Value;
    return { id: Name, name: Name, arn: ARN, type: Type, value: Value, insecureValue, version: Version };
  },
});
