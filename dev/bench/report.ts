import { availableParallelism, cpus, totalmem, type } from 'node:os';
import { format } from 'prettier';
import type { Result } from './rows.ts';

const METHOD = `The bundled controller runs on a real kube-apiserver and etcd, with moto behind a proxy as AWS, and default
Provider settings. A network is the seven resources of examples/web from \`vpc\` to \`firewall\`. A baseline is measured
in the same run; for AWS it is a plain SDK script that makes only the calls that the result needs, each as early as it
can go. The ACK column (EC2 controller 1.15.1, ten workers a kind) is quoted, and was not measured in this run.`;

const tableRow = (cells: (string | undefined)[]): string => `| ${cells.join(' | ')} |`;

function resultRow({ measure, ack, target, baseline, text, holds, missed }: Result): string {
  return tableRow([measure, ack, target, baseline, text, holds ? 'yes' : `NO${missed ? `: ${missed}` : ''}`]);
}

/** The table and its method, in Markdown. */
export function describeResults(results: Result[], loadBefore: number): Promise<string> {
  const heads = ['Measure', 'ACK', 'Target', 'Baseline', 'Measured', 'Holds'];
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown model'}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const parts = [
    [tableRow(heads), tableRow(heads.map(() => '---')), ...results.map(resultRow)].join('\n'),
    `${machine}, ${type()}, Node ${process.versions.node}. The load average before the run was ${loadBefore.toFixed(1)}.`,
    METHOD,
    results.map(({ name, method }) => `- \`${name}\`: ${method}`).join('\n'),
  ];
  return format(parts.join('\n\n'), { parser: 'markdown' });
}
