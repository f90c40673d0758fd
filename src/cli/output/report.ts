import { writeJson, writeYaml } from '../../manifest/write.ts';
import type { OutputFlags } from '../flags.ts';
import { print, type Line } from './lines.ts';

export function printData(output: string, data: unknown): void {
  process.stdout.write(output === 'json' ? writeJson(data) : writeYaml(data));
}

/** Prints the data as `-o` asks, or else the lines for people. */
export function report({ output }: OutputFlags, data: unknown, lines: () => Line[]): void {
  if (output === undefined) print(lines());
  else printData(output, data);
}

/** Prints objects for `kubectl apply`. */
export function printManifests({ output }: OutputFlags, items: readonly object[]): void {
  if (output === 'json') printData(output, { apiVersion: 'v1', kind: 'List', items });
  else process.stdout.write(items.map(writeYaml).join('---\n'));
}
