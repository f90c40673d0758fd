import type { AccessControlPolicy } from '@aws-sdk/client-s3';
import { WRITING } from './api.ts';

const GROUPS = 'http://acs.amazonaws.com/groups/';

/** What each canned ACL grants beside the owner's full control. */
const CANNED = {
  private: '',
  'public-read': 'global/AllUsers READ',
  'public-read-write': 'global/AllUsers READ, global/AllUsers WRITE',
  'authenticated-read': 'global/AuthenticatedUsers READ',
  'log-delivery-write': 's3/LogDelivery READ_ACP, s3/LogDelivery WRITE',
};

export type CannedAcl = keyof typeof CANNED;
export const CANNED_ACLS = Object.keys(CANNED) as CannedAcl[];

/** Ownership controls and the public access block, which allow ACLs, take a moment to apply. */
export const WRITING_ACL = {
  ...WRITING,
  lagging: [...WRITING.lagging, 'AccessControlListNotSupported', /^AccessDenied: .*BlockPublicAcls/],
};

/** S3 stores only the grants. Those that no canned ACL gives are spelled out. */
export function aclOf({ Owner, Grants = [] }: AccessControlPolicy): string {
  const granted = Grants.filter(({ Grantee, Permission }) => Grantee?.ID !== Owner?.ID || Permission !== 'FULL_CONTROL')
    .map(({ Grantee, Permission = '' }) => `${Grantee?.URI?.replace(GROUPS, '') ?? Grantee?.ID ?? ''} ${Permission}`)
    .sort()
    .join(', ');
  return CANNED_ACLS.find((name) => CANNED[name] === granted) ?? granted;
}

export function cannedAcl(acl: string | undefined): CannedAcl | undefined {
  return CANNED_ACLS.find((name) => name === acl);
}
