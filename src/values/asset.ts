import { isMap } from './value.ts';

/** A file's content, in base64. Assets are plain JSON, so that they pass through state and expressions as they are. */
export type Asset = Record<'$asset', string>;

/** Files by their path in the archive, or the base64 of a ready-made zip file. */
export type Archive = Record<'$archive', Record<string, Asset> | string>;

export function assetOf(content: string | Uint8Array): Asset {
  return { $asset: Buffer.from(content).toString('base64') };
}

export function assetBytes(asset: Asset): Buffer {
  return Buffer.from(asset.$asset, 'base64');
}

export function isAsset(value: unknown): value is Asset {
  return isMap(value) && typeof value.$asset === 'string';
}

export function isArchive(value: unknown): value is Archive {
  if (!isMap(value)) return false;
  return typeof value.$archive === 'string' || (isMap(value.$archive) && Object.values(value.$archive).every(isAsset));
}
