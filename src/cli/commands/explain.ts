import { Option, type Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, fileOptions, homeOption, outputOption } from '../flags.ts';

export function registerExplain(program: Command): void {
  defineCommand(program, {
    usage: 'explain [type]',
    summary: 'describe a resource type, a function or a Component, or list them all',
    details: 'A Component is looked for in the files, or without -f in the cluster.',
    options: [
      ...fileOptions('optional'),
      new Option('--components', 'include the Components that the namespace sees in the cluster'),
      outputOption(),
      ...clusterOptions(),
      homeOption(),
    ],
    examples: ['explain', 'explain aws:s3:Bucket', 'explain acme:web:StaticPage -n team-a'],
    load: async () => (await import('../types/explain.ts')).explain,
  });
}
