import type { Command } from 'commander';
import { defineCommand } from '../define.ts';
import { clusterOptions, fileOptions, homeOption, outputOption } from '../flags.ts';

export function registerGraph(program: Command): void {
  defineCommand(program, {
    usage: 'graph [stack]',
    summary: 'draw the dependencies of resources, as Mermaid or DOT',
    details: "From a live Stack's state, or with -f from its manifest.",
    options: [
      ...fileOptions('optional'),
      outputOption('mermaid', 'dot').default('mermaid'),
      ...clusterOptions(),
      homeOption(),
    ],
    examples: ['graph web', 'graph -f stack.yaml -o dot | dot -Tsvg > web.svg'],
    load: async () => (await import('../stacks/graph.ts')).graph,
  });
}
