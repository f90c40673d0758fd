import { isAsset } from '../values/asset.ts';
import { isMap, Secret, SECRET_TEXT, type Value } from '../values/value.ts';

/** Shorter texts turn up by chance, and blanking them would show where they are. */
const SHORTEST = 4;
const LONGEST_MESSAGE = 2000;

/** Every text inside a value's secrets. */
export function secretTexts(value: Value | undefined, inSecret = false): string[] {
  if (value instanceof Secret) return secretTexts(value.reveal(), true);
  if (inSecret && isAsset(value))
    return secretTexts([value.$asset, Buffer.from(value.$asset, 'base64').toString()], true);
  if (Array.isArray(value) || isMap(value)) return Object.values(value).flatMap((item) => secretTexts(item, inSecret));
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  return inSecret && text.length >= SHORTEST ? [text] : [];
}

/** The ways in which an API may echo a text. */
export function spellings(text: string): string[] {
  const bytes = Buffer.from(text);
  const wellFormed = bytes.toString();
  return [
    text,
    JSON.stringify(text).slice(1, -1),
    encodeURIComponent(wellFormed),
    new URLSearchParams({ '': wellFormed }).toString().slice(1),
    bytes.toString('base64').replace(/=+$/, ''),
    bytes.toString('base64url'),
  ];
}

/** Takes the secrets that a run has seen out of messages that came from a cloud. */
export class Scrubber {
  private readonly texts = new Set<string>();
  private longestFirst: string[] | undefined;

  learn(value: Value | undefined): void {
    for (const text of secretTexts(value)) {
      if (this.texts.has(text)) continue;
      this.texts.add(text);
      this.longestFirst = undefined;
    }
  }

  scrub(message: string): string {
    // An API may echo one line or word of a secret, or change its case.
    this.longestFirst ??= [
      ...new Set(
        [...this.texts].flatMap((text) => [
          ...spellings(text),
          text.toLowerCase(),
          ...text.split(/[\s"',:=/]+/).filter((word) => word.length >= 3 * SHORTEST),
        ]),
      ),
    ].sort((a, b) => b.length - a.length);
    const clean = this.longestFirst.reduce((text, secret) => text.replaceAll(secret, SECRET_TEXT), message);
    return clean.length > LONGEST_MESSAGE ? `${clean.slice(0, LONGEST_MESSAGE)}...` : clean;
  }
}
