import { DeleteObjectCommand, DeleteObjectsCommand, ListObjectVersionsCommand } from '@aws-sdk/client-s3';
import { ProviderError } from '../../errors.ts';
import { chunks } from '../paging.ts';
import type { AwsContext } from '../session.ts';
import { IN_BUCKET, s3, type Target } from './api.ts';

export interface Version {
  Key: string;
  VersionId: string | undefined;
  isMarker: boolean;
}

export const VERSION_ACTIONS = ['s3:ListBucketVersions', 's3:DeleteObject', 's3:DeleteObjectVersion'];

const MOST_KEYS_A_DELETE = 1000;
/** XML cannot carry all of these, or changes them on the way. */
const UNFIT_FOR_XML = /[\p{Cc}\u2028\ufffe\uffff]/u;

/** The pages of versions and delete markers, in the order of their keys. Pages without any are passed over. */
export async function* versionPages(context: AwsContext, bucket: Target, Prefix?: string): AsyncGenerator<Version[]> {
  let from: { KeyMarker?: string; VersionIdMarker?: string } | undefined = {};
  while (from) {
    const command: ListObjectVersionsCommand = new ListObjectVersionsCommand({
      ...bucket,
      ...from,
      Prefix,
      EncodingType: 'url',
    });
    const page = await s3(context, command, IN_BUCKET);
    const decode = (key = ''): string => (page.EncodingType ? decodeURIComponent(key.replaceAll('+', ' ')) : key);
    const versions = [page.Versions ?? [], page.DeleteMarkers ?? []].flatMap((entries) =>
      entries.map(({ Key, VersionId }) => ({ Key: decode(Key), VersionId, isMarker: entries === page.DeleteMarkers })),
    );
    if (versions.length > 0) yield versions;
    from = page.IsTruncated
      ? { KeyMarker: decode(page.NextKeyMarker), VersionIdMarker: page.NextVersionIdMarker }
      : undefined;
  }
}

export async function deleteVersions(context: AwsContext, bucket: Target, versions: Version[]): Promise<void> {
  const all = versions.map(({ Key, VersionId }) => ({ Key, VersionId }));
  for (const version of all.filter(({ Key }) => UNFIT_FOR_XML.test(Key))) {
    await s3(context, new DeleteObjectCommand({ ...bucket, ...version }), IN_BUCKET);
  }
  for (const Objects of chunks(
    all.filter(({ Key }) => !UNFIT_FOR_XML.test(Key)),
    MOST_KEYS_A_DELETE,
  )) {
    const command = new DeleteObjectsCommand({ ...bucket, Delete: { Objects, Quiet: true } });
    // The call succeeds even if no key could be deleted.
    const { Errors = [] } = await s3(context, command, IN_BUCKET);
    const failures = Errors.filter(({ Code }) => Code !== 'NoSuchKey' && Code !== 'NoSuchVersion');
    if (failures[0]) {
      const { Code = '', Message = '' } = failures[0];
      const kind = /^(InternalError|SlowDown|ServiceUnavailable)$/.test(Code) ? 'transient' : 'terminal';
      const text = `s3:DeleteObjects: ${failures.length} versions could not be deleted: ${Code}: ${Message}`;
      throw new ProviderError(kind, text, { code: Code });
    }
  }
}

/** Holds one page at a time, and lists from the start again, since a page's marker names what was just deleted. */
export async function emptyBucket(context: AwsContext, bucket: Target): Promise<void> {
  for (let deleted = 0; ;) {
    const page = await versionPages(context, bucket).next();
    if (page.done) return;
    await deleteVersions(context, bucket, page.value);
    deleted += page.value.length;
    context.progress(`emptying the bucket: ${deleted} versions deleted`);
    await context.sleep(0);
  }
}
