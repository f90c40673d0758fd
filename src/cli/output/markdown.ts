import { plainText, type Line } from './lines.ts';

/** GitHub refuses a comment of more than 65,536 characters. */
const MOST_CHARACTERS = 60_000;
const LONGEST_LINE = 2000;

export interface Section {
  /** Is Markdown, so it holds nothing but our own words, numbers and Kubernetes names. */
  heading: string;
  lines: readonly Line[];
}

/** The lines go into fenced blocks that none of them can close, so they stay text whatever they hold. */
export function markdown(sections: readonly Section[]): string {
  let room = MOST_CHARACTERS - sections.reduce((sum, { heading }) => sum + heading.length + 100, 0);
  const parts = sections.map(({ heading, lines }) => {
    const texts = lines
      .map(plainText)
      .map((text) => (text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}...` : text));
    const shown = texts.filter((text) => (room -= text.length + 1) > 0);
    const body = shown.join('\n');
    const longest = (body.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
    const fence = '`'.repeat(longest + 1);
    const cut = texts.length - shown.length;
    return [
      `### ${heading}\n`,
      ...(shown.length > 0 ? [`${fence}diff\n${body}\n${fence}\n`] : []),
      ...(cut > 0 ? [`**${cut} more lines do not fit here.** Run \`plumb preview\` to see them.\n`] : []),
    ].join('\n');
  });
  return parts.join('\n');
}
