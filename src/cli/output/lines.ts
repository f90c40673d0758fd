import { escapeUnprintable } from '../../manifest/printable.ts';

const COLOURS = { good: 32, bad: 31, warn: 33, strong: 1, faint: 2 };

export type Tone = keyof typeof COLOURS;

/** Its text may come from a manifest or a cloud. It is made harmless where it is written, and nowhere before. */
export type Line = string | { text: string; tone: Tone | undefined };

export function toned(tone: Tone | undefined, text: string): Line {
  return { text, tone };
}

/** The text of a line, with nothing in it that a terminal acts on or that starts another line. */
export function plainText(line: Line): string {
  return escapeUnprintable(typeof line === 'string' ? line : line.text)
    .replaceAll('\n', '\\n')
    .replaceAll('\t', '\\t');
}

/** A message of several lines, each after a prefix. */
export function prefixed(prefix: string, message: string, tone?: Tone): Line[] {
  return message.split('\n').map((text) => toned(tone, prefix + text));
}

export function print(lines: readonly Line[], stream: NodeJS.WriteStream = process.stdout): void {
  const colour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  const shown = lines.map((line) => {
    const tone = typeof line === 'string' ? undefined : line.tone;
    return colour && tone ? `\x1b[${COLOURS[tone]}m${plainText(line)}\x1b[0m\n` : `${plainText(line)}\n`;
  });
  stream.write(shown.join(''));
}

export function warn(message: string): void {
  print([toned('warn', `warning: ${message}`)], process.stderr);
}

/** Aligns the cells of rows in columns. */
export function table(rows: readonly string[][]): string[] {
  const cells = rows.map((row) => row.map(plainText));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return cells.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i] ?? 0))
      .join('   ')
      .trimEnd(),
  );
}
