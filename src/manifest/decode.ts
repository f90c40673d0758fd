import { ManifestError, placesIn } from './place.ts';

export const MAX_FILE_BYTES = 16 * 1024 * 1024;

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

function decodeStrictly(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    throw new ManifestError(
      placesIn(lossy, file)(Math.max(0, lossy.indexOf('\ufffd'))),
      `this is not ${encoding.toUpperCase()}, and kubectl would garble it; save the file as UTF-8`,
    );
  }
}

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark, with every line ending in `\n`. */
export function decode(bytes: Uint8Array | string, file: string, limit = MAX_FILE_BYTES): string {
  if (bytes.length > limit) {
    throw new ManifestError(
      { file, line: 1, column: 1 },
      `the file is larger than the limit of ${limit / 2 ** 20} MiB`,
    );
  }
  const raw = typeof bytes === 'string' ? bytes.replace(/^\ufeff/, '') : decodeStrictly(bytes, file);
  const text = raw.replace(/\r\n?/g, '\n');
  const isJson = /^\s*\{/.test(text);
  const control = (isJson ? /[^\t\n\x20-\uffff]/ : /[^\t\n\x20-\x7e\x85\xa0-\uffff]/).exec(text);
  if (!control) return text;
  const code = control[0].charCodeAt(0).toString(16).padStart(2, '0');
  throw new ManifestError(
    placesIn(text, file)(control.index),
    code === '00'
      ? 'a zero byte: the file is binary, or UTF-16 with no byte-order mark; save it as UTF-8'
      : `YAML allows no control character; remove it, or write it as \\x${code} between double quotes`,
  );
}
