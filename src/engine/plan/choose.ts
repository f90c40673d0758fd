import { Interrupted } from '../../providers/errors.ts';
import type { ValueMap } from '../../values/value.ts';
import { findCreated } from '../apply/intent.ts';
import { findDrift, refresh } from '../drift.ts';
import type { Program } from '../goal.ts';
import { Handle } from '../handle.ts';
import { Lookups } from '../lookups.ts';
import { byPath, type Failure, type Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { discoverMarked } from './adopt.ts';
import { acceptApproval, clearApproval, isGranted, planId } from './approval.ts';
import type { Corrects } from './decide.ts';
import { planDestroy, type DestroyRequest } from './destroy.ts';
import { makePlan, type Plan } from './planner.ts';
import { writesToCloud } from './step.ts';

export interface PlanRequest {
  program: Program;
  /** Plan the end of the Stack, and leave the program alone. */
  destroy?: DestroyRequest;
  /** The plan id that someone approved. */
  approve?: string;
  /** Paths whose drift is left alone for now, though their policy is `Correct`. */
  uncorrected?: ReadonlySet<string>;
  /** Plan and report, and change nothing in any cloud. */
  observeOnly?: boolean;
}

export interface Choice {
  plan: Plan;
  corrects: Corrects;
}

const isSound = (plan: Plan): boolean => plan.problems.length === 0 && plan.failures.length === 0;

function declaresMore({ record, applied }: { record: ResourceRecord; applied: ValueMap }): boolean {
  const managed = record.phase === 'live' && !record.external && !record.gone;
  return managed && Object.keys(applied).some((name) => !Object.hasOwn(record.inputs, name));
}

/** Finds the plan to go by: made from what the cloud holds now, and with the approval that belongs to it. */
export class PlanChooser {
  readonly lookups: Lookups;

  constructor(
    private readonly run: Run,
    private readonly request: PlanRequest,
  ) {
    this.lookups = new Lookups(run);
  }

  private readonly byPolicy: Corrects = ({ path, options }) =>
    (options.drift ?? this.run.env.stack.drift) === 'Correct' && !this.request.uncorrected?.has(path);

  private readonly byApproval: Corrects = ({ path, options }) =>
    (options.drift ?? this.run.env.stack.drift) !== 'Ignore' ||
    this.run.state.recordsAt(path).some((record) => record.gone);

  async choose(): Promise<Choice> {
    const { run, request } = this;
    const approval = run.state.meta.approval;
    if (approval && approval.spec !== run.env.stack.specHash) clearApproval(run);
    await this.findPendingCreates();
    if (run.state.meta.approval?.corrects && !request.destroy) {
      const plan = await this.plan(this.byApproval);
      const covered = plan.steps.filter(writesToCloud).every((step) => isGranted(run, step));
      if (covered || !isSound(plan)) return { plan, corrects: this.byApproval };
      clearApproval(run);
    }
    const plan = request.destroy ? planDestroy(run.state, request.destroy) : await this.plan(this.byPolicy);
    const choice = { plan, corrects: this.byPolicy };
    if (request.approve === undefined || request.observeOnly || !isSound(plan)) return choice;
    const offered = plan.steps.some(writesToCloud) ? plan : await this.correction();
    if (!offered || planId(run, offered) !== request.approve) return choice;
    acceptApproval(run, offered, offered !== plan);
    return offered === plan ? choice : { plan: offered, corrects: this.byApproval };
  }

  /** The plan that would undo the drift which is only reported. */
  async correction(): Promise<Plan | undefined> {
    if (this.request.destroy || !(await findDrift(this.run))?.length) return undefined;
    const plan = await this.plan(this.byApproval);
    return isSound(plan) ? plan : undefined;
  }

  /** One look, so that the plan knows what is there. A step that needs certainty looks for longer. */
  private async findPendingCreates(): Promise<void> {
    const { run } = this;
    const purpose = this.request.destroy ? 'delete' : 'read';
    const pending = run.state.records().filter((record) => record.phase === 'pending');
    await Promise.allSettled(
      pending.map(async (record) => findCreated(run, await Handle.of(run, record, purpose), record)),
    );
  }

  private async plan(corrects: Corrects): Promise<Plan> {
    const { run, lookups } = this;
    const make = (): Promise<Plan> => makePlan(run, this.request.program, lookups, corrects);
    const plan = await make();
    if (!isSound(plan)) return plan;
    if (!run.state.meta.started && !run.state.meta.recovering) {
      const failures = await this.lookForLostState(plan);
      if (failures.length > 0) return { ...plan, failures };
      return run.state.meta.recovering ? make() : plan;
    }
    // Nothing is changed on the word of an old read.
    const stale = plan.steps.flatMap((step) => {
      // Nor is a property that was not declared until now taken to be in order.
      if (step.action === 'same') return declaresMore(step) && !run.fresh.has(step.record.instance) ? step.record : [];
      const changes =
        step.action === 'update' || (step.action === 'replace' && !step.moved) || step.action === 'create';
      return changes && step.record?.phase === 'live' && !run.fresh.has(step.record.instance) ? step.record : [];
    });
    if (stale.length === 0) return plan;
    const failures = await refresh(run, stale);
    if (failures.length > 0) return { ...plan, failures };
    return stale.some((record) => run.state.record(record.instance) !== record) ? make() : plan;
  }

  /** With no state, resources may still carry this Stack's marks. All are asked for at once, so that reads batch. */
  private async lookForLostState(plan: Plan): Promise<Failure[]> {
    const { run } = this;
    const failures: Failure[] = [];
    const wants = plan.steps.flatMap((step) => (step.action === 'create' ? step.want : []));
    await Promise.all(
      wants.map(async (want) => {
        try {
          if ((await discoverMarked(run, want)).length > 0) run.state.updateMeta({ recovering: true });
        } catch (error) {
          failures.push(run.failure(want.goal.path, error));
        }
      }),
    );
    if (run.stopping) throw new Interrupted('the reconcile was interrupted');
    return failures.sort(byPath);
  }
}
