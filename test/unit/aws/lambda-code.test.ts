import { unzipSync } from 'fflate';
import { afterEach, expect, it, vi } from 'vitest';
import { withCodeHash } from '../../../src/providers/aws/lambda/function-inputs.ts';
import { sha256Of, zipOf } from '../../../src/providers/aws/lambda/zip.ts';
import { assetOf } from '../../../src/values/asset.ts';
import { Secret, UNKNOWN } from '../../../src/values/value.ts';

const archive = (...paths: string[]) => ({ $archive: Object.fromEntries(paths.map((path) => [path, assetOf(path)])) });
const code = archive('index.js', 'lib/a.js');
const HASH = 'h+grDTWmiOLwXKYsqHgOAVfxUM2wkP5z00n1Jc5ZOR4=';

afterEach(() => vi.unstubAllEnvs());

it('zips the same files to the same bytes, in any order, time zone and release', () => {
  for (const zone of ['UTC', 'Pacific/Auckland', 'America/Los_Angeles']) {
    vi.stubEnv('TZ', zone);
    expect(sha256Of(zipOf(archive('lib/a.js', 'index.js')))).toBe(HASH);
  }
});

it('keeps every file, and a ready-made zip as it is', () => {
  const zip = zipOf(archive('constructor', '__proto__', 'lib/a.js'));
  const files = Object.entries(unzipSync(zip)).map(([path, bytes]) => [path, Buffer.from(bytes).toString()]);
  expect(Object.fromEntries(files)).toEqual({
    './__proto__': '__proto__',
    constructor: 'constructor',
    'lib/a.js': 'lib/a.js',
  });
  expect(sha256Of(zipOf({ $archive: Buffer.from(zip).toString('base64') }))).toBe(sha256Of(zip));
});

it('makes the hash as secret and as unknown as the code', () => {
  expect(withCodeHash({ code }).codeSha256).toBe(HASH);
  expect(withCodeHash({ code: { $archive: { 'index.js': new Secret(assetOf('key')) } } }).codeSha256).toBeInstanceOf(
    Secret,
  );
  expect(withCodeHash({ code: { $archive: { 'index.js': UNKNOWN } } }).codeSha256).toBe(UNKNOWN);
  expect(withCodeHash({ s3Bucket: 'b' })).toEqual({ s3Bucket: 'b' });
});
