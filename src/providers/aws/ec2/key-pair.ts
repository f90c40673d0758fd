import {
  DeleteKeyPairCommand,
  DescribeKeyPairsCommand,
  ImportKeyPairCommand,
  type KeyPairInfo,
} from '@aws-sdk/client-ec2';
import { p } from '../../schema.ts';
import { atMostOne } from '../checks.ts';
import { defineType, notFound, type Live } from '../define.ts';
import type { AwsContext } from '../session.ts';
import { fromTagList } from '../tags.ts';
import { required } from '../wait.ts';
import { describer, ec2, ec2Tagging, tagSpecifications, writeTags } from './api.ts';
import { ARN_OUTPUT } from './outputs.ts';

const keyPairs = describer({
  page: (context, { Filters }) => ec2(context, new DescribeKeyPairsCommand({ Filters })),
  items: (page) => page.KeyPairs,
  idFilter: 'key-name',
  idOf: (pair) => pair.KeyName,
});

function toLive({ session }: AwsContext, pair: KeyPairInfo): Live & { keyPairId: string } {
  const id = required(pair.KeyName, 'a key name');
  const keyPairId = required(pair.KeyPairId, 'a key pair id');
  const properties = {
    keyName: id,
    keyPairId,
    fingerprint: pair.KeyFingerprint,
    arn: session.arn('ec2', `key-pair/${id}`),
  };
  return { id, properties, tags: fromTagList(pair.Tags), keyPairId };
}

export default defineType({
  token: 'aws:ec2:KeyPair',
  description: 'A public key for SSH to instances. Its id is its name.',
  inputs: {
    keyName: p.string({ description: 'Its name. Generated if absent.', computed: true, replaces: true }),
    keyNamePrefix: p.string({ description: 'How the generated name starts.', writeOnly: true, replaces: true }),
    publicKey: p.string({
      description: 'The public key, in OpenSSH, DER or RFC 4716 form.',
      required: true,
      writeOnly: true,
      replaces: true,
      validate: (key) => (key.includes('PRIVATE KEY') ? 'is a private key; give the public one' : undefined),
    }),
  },
  outputs: {
    ...ARN_OUTPUT,
    keyPairId: p.string({ description: "AWS's id for it." }),
    fingerprint: p.string({ description: "The key's fingerprint." }),
  },
  actions: ['ec2:ImportKeyPair', 'ec2:DescribeKeyPairs', 'ec2:DeleteKeyPair'],
  tagging: {
    ...ec2Tagging,
    write: (context, live: ReturnType<typeof toLive>, { set, remove }) =>
      writeTags(context, live.keyPairId, set, remove),
  },
  naming: { property: 'keyName', prefixProperty: 'keyNamePrefix', maxLength: 255 },
  check: (inputs) => atMostOne(inputs, ['keyName', 'keyNamePrefix']),
  ...keyPairs.lookups(toLive),

  async create(context, { publicKey }, tags) {
    const command = new ImportKeyPairCommand({
      KeyName: context.name,
      PublicKeyMaterial: Buffer.from(publicKey),
      TagSpecifications: tagSpecifications('key-pair', tags),
    });
    return toLive(context, await ec2(context, command));
  },

  async delete(context, { id }) {
    // Deleting a name that is not there succeeds, which would hide a key that is merely not visible yet.
    if (!(await keyPairs.get(context, id))) throw notFound(`the key pair ${id}`);
    await ec2(context, new DeleteKeyPairCommand({ KeyName: id }));
  },
});
