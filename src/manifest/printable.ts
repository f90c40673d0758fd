/** What a terminal would act on, or what changes the order that text is shown in. Tabs and line ends are not among them. */
const UNPRINTABLE = /[^\P{Cc}\t\n]|[\p{Bidi_Control}\u2028\u2029\ufeff]/gu;

/** Writes each unprintable character as the escape that JSON and YAML have for it. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
