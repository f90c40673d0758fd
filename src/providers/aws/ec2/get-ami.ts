import { runInNewContext } from 'node:vm';
import { DescribeImagesCommand, type Image } from '@aws-sdk/client-ec2';
import { messageOf } from '../../../values/problem.ts';
import { ProviderError } from '../../errors.ts';
import { p } from '../../schema.ts';
import { fromSdkCase } from '../casing.ts';
import { defineFunction } from '../define.ts';
import { allPages } from '../paging.ts';
import { fromTagList } from '../tags.ts';
import { ec2 } from './api.ts';
import { FILTERS, toFilters } from './filters.ts';

const PLAIN_OUTPUTS = {
  imageId: p.string({ description: 'The same as `id`.' }),
  name: p.string({ description: 'Its name.' }),
  description: p.string({ description: 'Its description.' }),
  architecture: p.string({ description: 'Such as `x86_64` or `arm64`.' }),
  creationDate: p.string({ description: 'When it was made.' }),
  ownerId: p.string({ description: 'The account that owns it.' }),
  rootDeviceName: p.string({ description: 'The device of its root volume.' }),
  rootDeviceType: p.string({ description: '`ebs` or `instance-store`.' }),
  virtualizationType: p.string({ description: '`hvm` or `paravirtual`.' }),
};

/** A pattern can backtrack for years, so it runs under a time limit. */
function named(images: Image[], pattern: string): Image[] {
  try {
    const scope = { pattern, names: images.map(({ Name = '' }) => Name) };
    const script = 'const regex = new RegExp(pattern); names.map((name) => regex.test(name))';
    const matches = runInNewContext(script, scope, { timeout: 500 }) as boolean[];
    return images.filter((_, index) => matches[index]);
  } catch (error) {
    throw new ProviderError('terminal', `nameRegex is invalid or too slow; simplify it (${messageOf(error)})`);
  }
}

export default defineFunction({
  token: 'aws:ec2:getAmi',
  description: 'Finds one machine image.',
  inputs: {
    owners: p.array(p.string(), { description: 'Account ids, `self`, `amazon` or `aws-marketplace`.' }),
    filters: FILTERS,
    nameRegex: p.string({ description: 'A pattern for the name, applied after the filters.' }),
    executableUsers: p.array(p.string(), { description: 'Accounts that may launch it, or `self`.' }),
    mostRecent: p.boolean({ description: 'Whether to take the newest of several matches.', default: false }),
    includeDeprecated: p.boolean({ description: 'Whether deprecated images count.', default: false }),
    allowUnsafeFilter: p.boolean({ description: 'Whether `mostRecent` may go without an owner.', default: false }),
  },
  outputs: {
    id: p.string({ description: 'The id of the image.' }),
    arn: p.string({ description: 'Its ARN.' }),
    tags: p.map(p.string(), { description: 'Its tags.' }),
    ...PLAIN_OUTPUTS,
  },
  actions: ['ec2:DescribeImages'],

  async invoke(context, inputs) {
    const pinned =
      inputs.owners?.length || inputs.filters?.some(({ name }) => /^(owner-id|owner-alias|image-id)$/.test(name));
    if (inputs.mostRecent && !pinned && !inputs.allowUnsafeFilter) {
      throw new ProviderError('terminal', 'mostRecent needs owners: anyone can publish a newer image of the same name');
    }
    const request = {
      Owners: inputs.owners,
      ExecutableUsers: inputs.executableUsers,
      Filters: toFilters(inputs),
      IncludeDeprecated: inputs.includeDeprecated,
    };
    const all = await allPages(
      (NextToken) => ec2(context, new DescribeImagesCommand({ ...request, NextToken })),
      (page) => [page.Images, page.NextToken],
    );
    const images = inputs.nameRegex === undefined ? all : named(all, inputs.nameRegex);
    const age = ({ CreationDate = '', Name = '' }: Image): string => `${CreationDate} ${Name}`;
    const [image] = images.sort((a, b) => (age(a) < age(b) ? 1 : -1));
    if (!image) throw new ProviderError('terminal', 'no image matches; check owners and filters');
    if (images.length > 1 && !inputs.mostRecent) {
      throw new ProviderError('terminal', `${images.length} images match; narrow the filters, or set mostRecent`);
    }
    return {
      ...fromSdkCase(PLAIN_OUTPUTS, image),
      id: image.ImageId,
      arn: context.session.arn('ec2', `image/${image.ImageId}`, { account: '' }),
      tags: fromTagList(image.Tags),
    };
  },
});
