import { formatPlace, type Place } from '../../manifest/place.ts';
import { InputError } from '../../values/problem.ts';
import { plainText, toned, type Line } from '../output/lines.ts';

/** An error fails the command. A note tells what could not be known. */
export interface Finding extends Partial<Place> {
  severity: 'error' | 'warning' | 'note';
  message: string;
}

const TONES = { error: 'bad', warning: 'warn', note: 'faint' } as const;

export function errorCount(findings: readonly Finding[]): number {
  return findings.filter(({ severity }) => severity === 'error').length;
}

/** Each finding once, in the order of the files; those with no place come last. */
export function arranged(findings: readonly Finding[]): Finding[] {
  const distinct = new Map(findings.map((finding) => [JSON.stringify(finding), finding]));
  return [...distinct.values()].sort((a, b) => {
    if (a.file === b.file) return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
    return b.file === undefined || (a.file !== undefined && a.file < b.file) ? -1 : 1;
  });
}

export function findingLines({ severity, message, file, line = 1, column = 1 }: Finding): Line[] {
  const place = file === undefined ? '' : `${formatPlace({ file, line, column })}: `;
  return message
    .split('\n')
    .map((text, i) => toned(TONES[severity], i === 0 ? `${place}${severity}: ${text}` : `    ${text}`));
}

/** For a command that cannot go on with faulty files. */
export function refuseErrors(findings: readonly Finding[]): void {
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length === 0) return;
  throw new InputError(['the files have errors', ...errors.flatMap(findingLines).map(plainText)].join('\n'));
}
