import { formatKeys } from '../../values/problem.ts';
import { hasUnknown, type ValueMap } from '../../values/value.ts';
import type { Goal, Lookup, Monitor, Offered, Program } from '../goal.ts';
import type { Lookups } from '../lookups.ts';
import { identical, observe } from '../observation.ts';
import { newInstance } from '../ownership.ts';
import { importStep } from '../plan/adopt.ts';
import { isHeld, isWorse } from '../plan/approval.ts';
import { decide, type Corrects } from '../plan/decide.ts';
import { protectionBreach, subjectOf } from '../plan/guards.ts';
import { keptRecord } from '../plan/kept-record.ts';
import { offerRecord } from '../plan/offer.ts';
import type { Plan } from '../plan/planner.ts';
import { decideRead, readExternal } from '../plan/read.ts';
import { handleOf, newRecord } from '../plan/record-of-want.ts';
import { claimedBy, correctsDrift, deletedFirstBy, deleteStep, pathOf, writesToCloud } from '../plan/step.ts';
import type { DeleteStep, GoalStep, ReadStep, Step, Want } from '../plan/step.ts';
import { findResourceType, prepareWant } from '../plan/want.ts';
import { refusal, type Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { Cascades } from './cascade.ts';
import { createResource } from './create.ts';
import { Deleter } from './deleter.ts';
import { importResource } from './import.ts';
import { Replan, reported } from './operation.ts';
import { Tally } from './tally.ts';
import { claim, updateResource, type Work } from './update.ts';

interface ApplyRequest {
  plan: Plan;
  /** Absent for a destroy. */
  program?: Program;
  lookups: Lookups;
  corrects: Corrects;
  /** The last pass got nowhere, so a delete-first no longer waits for dependents to leave. */
  insist: boolean;
}

/** Runs the program a second time, and does each step as its goal comes in with real values. */
class Applier implements Monitor {
  readonly tally: Tally;
  private readonly deleter: Deleter;
  /** Each path's step: as planned, and then as decided again. */
  private readonly steps = new Map<string, GoalStep>();
  private readonly instances = new Map<string, string>();
  /** The old instances that this pass has replaced. */
  private readonly replaced: DeleteStep[] = [];
  /** With its values known, a step may go on with a record that the plan had given up. */
  private readonly claimed = new Set<string>();
  private cascades: Cascades | undefined;
  /** The program wants something that the plan did not foresee, so its deletes cannot be trusted. */
  private surprised = false;

  constructor(
    private readonly run: Run,
    private readonly request: ApplyRequest,
  ) {
    this.tally = new Tally(run);
    this.deleter = new Deleter(run, this.tally, (step) => this.checkPolicy(step));
    for (const step of request.plan.steps) if (step.action !== 'delete') this.steps.set(pathOf(step), step);
  }

  private readonly instanceAt = (path: string): string | undefined => this.instances.get(path);

  async register(goal: Goal): Promise<Offered | undefined> {
    const { run } = this;
    try {
      const planned = this.steps.get(goal.path);
      if (!planned) this.surprised = true;
      if (!planned || run.stopping) throw new Replan('the plan is stale');
      const want = await prepareWant(run, goal, await findResourceType(run, goal));
      if (hasUnknown(want.inputs)) throw new Replan('its inputs are still unknown');
      const step = await this.decideAgain(want, planned);
      if (isWorse(step.action, planned.action) || protectionBreach(step) || isHeld(run, step)) {
        throw new Replan('the step turned out worse than planned');
      }
      this.steps.set(goal.path, step);
      for (const { instance } of claimedBy(step)) this.claimed.add(instance);
      await this.checkPolicy(step);
      const record = await this.perform(step);
      // A replacement whose old resource went in a cascade is left with a create to do.
      if (step.action !== 'same') this.tally.count(step.action === 'create' ? planned.action : step.action);
      run.scrubber.learn(record.outputs);
      this.instances.set(goal.path, record.instance);
      return offerRecord(want.type, record);
    } catch (error) {
      this.tally.note(goal.path, error);
      return undefined;
    }
  }

  async lookup(lookup: Lookup): Promise<Offered | undefined> {
    try {
      return await this.request.lookups.answer(lookup, 'ready');
    } catch (error) {
      this.tally.note(formatKeys(lookup.origin.at), error);
      return undefined;
    }
  }

  private async decideAgain(want: Want, planned: GoalStep): Promise<GoalStep> {
    if (planned.action === 'import') return importStep(want, planned.adoption);
    if (planned.action === 'read') {
      const step = { ...planned, want, id: want.goal.get?.id ?? null };
      return step.observed ? step : readExternal(this.run, step);
    }
    if (want.goal.get) return decideRead(this.run, want, 'ready');
    const step = decide(this.run.state, want, this.request.corrects(want.goal));
    // Deleting first takes others along, which only a plan that foresaw it has shown.
    const foreseen = deletedFirstBy(planned).map(({ instance }) => instance);
    if (deletedFirstBy(step).some(({ instance }) => !foreseen.includes(instance))) {
      throw new Replan('the old one has to be deleted first');
    }
    return step;
  }

  private async checkPolicy(step: Step): Promise<void> {
    if (!writesToCloud(step)) return;
    const { plan } = this.request;
    const wholePlan = (): Step[] => [...this.steps.values(), ...plan.steps.filter(({ action }) => action === 'delete')];
    const violations = await this.run.env.policy.checkStep(subjectOf(step), () => wholePlan().map(subjectOf));
    const breach = violations.find(
      ({ enforcement, path }) => enforcement === 'Mandatory' && (path !== undefined || !plan.destroy),
    );
    if (breach) throw refusal(`Policy ${breach.policy}, rule ${breach.rule}: ${breach.message}`);
  }

  private async perform(step: GoalStep): Promise<ResourceRecord> {
    const { run } = this;
    const { want } = step;
    if (step.action === 'read') return this.read(step);
    if (step.action === 'same') {
      const kept = keptRecord(want, step.record, step.applied, this.instanceAt);
      if (!identical(kept, step.record)) run.state.put(kept);
      return kept.unmarked ? claim(run, handleOf(run, want), kept) : kept;
    }
    const record = await reported(
      run,
      { path: want.goal.path, type: want.type.token, action: step.action },
      async (progress) => {
        const work: Work = { run, want, instanceAt: this.instanceAt, progress };
        if (step.action === 'update') return this.install(await updateResource(work, step.record, step.diff));
        if (step.action === 'import') {
          if (!step.adoption) throw new Replan('the resource was not read');
          return this.install(await importResource(work, step, step.adoption, (found) => this.install(found)));
        }
        await this.deleteFirst(want.goal.path, deletedFirstBy(step));
        const created = await createResource(work, run.state.record(step.resume?.instance ?? ''));
        return this.install(created, step.record);
      },
    );
    if (correctsDrift(step)) this.tally.corrected.push({ path: record.path, type: record.type });
    return record;
  }

  private read({ want, id, observed, record }: ReadStep): ResourceRecord {
    if (!observed) throw new Replan('the resource was not read');
    const blank = newRecord(want, record?.instance ?? newInstance(), this.instanceAt);
    const requestedId = id as ResourceRecord['requestedId'];
    this.run.fresh.add(blank.instance);
    return this.install(
      observe(want.type, { ...blank, inputs: {}, phase: 'live', external: true, requestedId }, observed),
    );
  }

  /** Stores a finished record, and in the same write retires whatever stood at its path. */
  private install(record: ResourceRecord, predecessor?: ResourceRecord): ResourceRecord {
    const { state } = this.run;
    const old = state.record(predecessor?.instance ?? '');
    for (const other of new Set([...state.recordsAt(record.path), ...(old ? [old] : [])])) {
      if (other.instance === record.instance || other.retired) continue;
      const relinquished = record.external && state.recordsOf(record).includes(other);
      const options = { ...other.options, protect: undefined, ...(relinquished && { retainOnDelete: true }) };
      const retired = state.put({ ...other, retired: true, options });
      if (other === old) this.replaced.push(deleteStep(retired));
    }
    return state.put({ ...record, retired: undefined });
  }

  private async deleteFirst(path: string, roots: ResourceRecord[]): Promise<void> {
    if (roots.length === 0) return;
    const { state } = this.run;
    this.cascades ??= new Cascades(state, this.request.plan);
    const { condemned, leaving } = this.cascades.of(path, roots);
    if (leaving.length > 0 && !this.request.insist) throw new Replan(`${leaving.join(', ')} must let go of it first`);
    await this.deleter.deleteAll(condemned, { passesLiving: true });
    if (roots.some(({ instance }) => state.record(instance))) throw new Replan('the old one is not deleted yet');
  }

  /** Deletes come last, when all that can move to a new resource has. */
  async deleteUnwanted(): Promise<void> {
    const { run, deleter, tally } = this;
    if (this.surprised) return;
    const planned = this.request.plan.steps
      .filter((step) => step.action === 'delete')
      .filter(({ record }) => !this.claimed.has(record.instance));
    // What stands at a path goes only when its successor there is in place.
    const succeeded = ({ record }: DeleteStep): boolean =>
      record.retired === true ||
      record.phase !== 'live' ||
      !this.steps.has(record.path) ||
      this.instances.has(record.path);
    const steps = new Map([...planned.filter(succeeded), ...this.replaced].map((step) => [step.record.instance, step]));
    await deleter.deleteAll(steps);
    for (const step of planned) if (!run.state.record(step.record.instance)) tally.count('delete');
    if ([...planned, ...this.replaced].some((step) => run.state.record(step.record.instance))) tally.postponed = true;
  }

  /** A goal of the plan that did not come again means that the two runs of the program differ. */
  get missedGoals(): boolean {
    return this.instances.size < this.steps.size;
  }
}

export async function applyPlan(run: Run, request: ApplyRequest): Promise<{ tally: Tally; outputs: ValueMap }> {
  const applier = new Applier(run, request);
  const { tally } = applier;
  const result = await request.program?.run(applier);
  tally.problems.push(...run.scrubbed(result?.problems ?? []));
  if (applier.missedGoals) tally.postponed = true;
  if (tally.problems.length === 0) await applier.deleteUnwanted();
  return { tally, outputs: result?.outputs ?? {} };
}
