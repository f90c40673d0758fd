import { APPROVE_ANNOTATION } from '../../api/names.ts';
import type { Stack } from '../../api/stack.ts';
import { InputError } from '../../values/problem.ts';
import { openStack } from '../cluster.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import type { ClusterFlags, OutputFlags } from '../flags.ts';
import { print, toned } from '../output/lines.ts';
import { report } from '../output/report.ts';
import { approvalHint, planLines, readiness, readinessLines } from './describe.ts';
import { follow, hasOpenRequest } from './follow.ts';

function exitCodeOf(stack: Stack): ExitCode | undefined {
  const { meaning, reason } = readiness(stack);
  if (hasOpenRequest(stack)) return undefined;
  const approved = stack.metadata.annotations?.[APPROVE_ANNOTATION]?.trim();
  const aboutToRun = approved !== undefined && approved === stack.status?.plan?.id;
  if (meaning === 'held') return aboutToRun && reason === 'AwaitingApproval' ? undefined : EXIT.held;
  if (meaning === 'stalled') return EXIT.failed;
  return meaning === 'ready' && stack.metadata.deletionTimestamp === undefined ? EXIT.ok : undefined;
}

export async function wait(name: string, flags: ClusterFlags & OutputFlags & { timeout: number }): Promise<ExitCode> {
  const live = await openStack(name, flags);
  // With -o, standard output holds the result alone.
  const progress = flags.output === undefined ? process.stdout : process.stderr;
  let shown = '';
  const ends = (current: Stack): boolean => {
    const ended = exitCodeOf(current) !== undefined;
    const { meaning, message } = readiness(current);
    const outdated = !ended && meaning !== 'working' && meaning !== 'retrying';
    if (message !== shown && !outdated) print(readinessLines(current), progress);
    if (!outdated) shown = message;
    return ended;
  };
  const { end, stack } = ends(live.stack)
    ? { end: 'reached', stack: live.stack }
    : await follow(live, flags.timeout, ends);
  if (end === 'gone') {
    if (stack.metadata.deletionTimestamp === undefined) throw new InputError(`Stack ${live.key} was deleted`);
    report(flags, { result: 'deleted' }, () => [toned('good', `Stack ${live.key} is deleted.`)]);
    return EXIT.ok;
  }
  const { meaning, reason, message } = readiness(stack);
  const plan = end === 'reached' && meaning === 'held' ? stack.status?.plan : undefined;
  report(flags, { result: end === 'timeout' ? end : meaning, reason, message, plan }, () => {
    if (end === 'timeout') return [toned('bad', `Timed out: Stack ${live.key} is not ready.`)];
    return plan ? [...planLines(plan), ...approvalHint(stack)] : [];
  });
  return end === 'timeout' ? EXIT.timedOut : (exitCodeOf(stack) ?? EXIT.failed);
}
