import type { Input } from './output.ts';
import { invoke } from './resource.ts';

/** A file's content, in base64. */
export interface Asset {
  readonly $asset: Input<string>;
}

/** Files by their path, or the base64 of a zip file. */
export interface Archive {
  readonly $archive: Input<Record<string, Input<Asset>>> | Input<string>;
}

/** A file with this text. */
export class StringAsset implements Asset {
  readonly $asset: Input<string>;

  constructor(text: Input<string>) {
    this.$asset = invoke<{ result: string }>('std:index:base64encode', { input: text }).result;
  }
}

/** An archive of these files, by their path. */
export class AssetArchive implements Archive {
  readonly $archive: Archive['$archive'];

  constructor(assets: Record<string, Input<Asset>>) {
    this.$archive = assets;
  }
}
