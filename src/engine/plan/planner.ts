import type { ResourceType } from '../../providers/contract.ts';
import { Interrupted } from '../../providers/errors.ts';
import { formatKeys, formatProblem, type Problem } from '../../values/problem.ts';
import { equal, hasUnknown, type ValueMap } from '../../values/value.ts';
import type { Goal, Lookup, Monitor, Offered, Program } from '../goal.ts';
import { idOf } from '../handle.ts';
import type { Lookups } from '../lookups.ts';
import { identical } from '../observation.ts';
import type { Failure, Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { planImport, readExternal, rediscover } from './adopt.ts';
import { candidatesFor, decide, isImported, type Corrects } from './decide.ts';
import { keptRecord } from './kept-record.ts';
import { ALL_UNKNOWN, offerUnknown, predict } from './offer.ts';
import { recordOf, writesToCloud, type DeleteStep, type GoalStep, type Step, type Want } from './step.ts';
import { findResourceType, Invalid, prepareWant, problemAt } from './want.ts';

export interface Plan {
  /** In an order in which each comes after its dependencies; deletes last. Without deletes if anything is wrong. */
  steps: Step[];
  outputs: ValueMap;
  problems: Problem[];
  warnings: Problem[];
  /** Reads that failed while planning. */
  failures: Failure[];
  /** Some record has to be rewritten, even if no resource changes. */
  editsRecords: boolean;
  destroy: boolean;
}

export function emptyPlan(): Plan {
  return { steps: [], outputs: {}, problems: [], warnings: [], failures: [], editsRecords: false, destroy: false };
}

/** The step for a `get`. It is read again only when its id changes, and by drift checks. */
export async function decideRead(
  run: Run,
  want: Want,
  records: ResourceRecord[],
  premature: boolean,
): Promise<GoalStep> {
  const id = want.goal.get?.id ?? null;
  const record = records.find((candidate) => candidate.external);
  const unchanged = record?.type === want.type.token && want.provider.serves(record.provider.location);
  if (unchanged && !record.gone && !premature && equal(record.requestedId, id))
    return { action: 'same', want, record, applied: {} };
  const readable = !premature && !hasUnknown(id) && want.provider.connection !== undefined;
  return { action: 'read', want, id, record, observed: readable ? await readExternal(run, want, id) : undefined };
}

class Planner implements Monitor {
  readonly plan = emptyPlan();
  readonly steps = new Map<string, GoalStep>();
  /** The path that each instance is taken by. */
  readonly claims = new Map<string, string>();
  private readonly imports = new Map<string, string>();
  interruption: Interrupted | undefined;

  constructor(
    private readonly run: Run,
    private readonly lookups: Lookups,
    private readonly corrects: Corrects,
  ) {}

  async register(goal: Goal): Promise<Offered> {
    let type: ResourceType | undefined;
    try {
      type = await findResourceType(this.run, goal);
      const step = await this.decide(await prepareWant(this.run, goal, type));
      this.claim(step);
      this.steps.set(goal.path, step);
      return predict(step);
    } catch (error) {
      this.report(goal.path, error);
      return type ? offerUnknown(type) : ALL_UNKNOWN;
    }
  }

  async lookup(lookup: Lookup): Promise<Offered> {
    try {
      return await this.lookups.answer(lookup, this.awaitsApply(lookup.dependencies));
    } catch (error) {
      this.report(formatKeys(lookup.origin.at), error);
      return ALL_UNKNOWN;
    }
  }

  private report(path: string, error: unknown): void {
    if (error instanceof Invalid) this.plan.problems.push(...error.problems);
    else if (error instanceof Interrupted) this.interruption = error;
    else this.plan.failures.push(this.run.failure(path, error));
  }

  private awaitsApply(dependencies: string[]): boolean {
    return dependencies.some((path) => {
      const action = this.steps.get(path)?.action;
      return action === undefined || action === 'create' || action === 'replace' || action === 'update';
    });
  }

  private async decide(want: Want): Promise<GoalStep> {
    const { run } = this;
    const { goal } = want;
    const records = candidatesFor(run.state, goal);
    if (goal.get) return decideRead(run, want, records, this.awaitsApply(goal.dependencies));
    if (goal.options.import !== undefined && !records.some((record) => isImported(want, record))) {
      return planImport(run, want, goal.options.import);
    }
    const found = run.state.meta.recovering && records.length === 0 ? await rediscover(run, want) : undefined;
    return found ?? decide(want, records, this.corrects(goal));
  }

  private claim(step: GoalStep): void {
    const { goal, type, provider } = step.want;
    const resume = step.action === 'create' || step.action === 'replace' ? step.resume : undefined;
    for (const record of [recordOf(step), resume]) {
      const rival = record && this.claims.get(record.instance);
      if (record && rival !== undefined) {
        const message = `${rival} and ${goal.path} both stand for the resource stored as ${record.path}; remove the alias, or give one of them a new name`;
        throw new Invalid([problemAt(goal, ['options', 'aliases'], message)]);
      }
      if (record) this.claims.set(record.instance, goal.path);
    }
    if (step.action === 'import' && step.adoption) {
      const key = JSON.stringify([type.token, provider.connection?.location, step.adoption.observed.id]);
      const rival = this.imports.get(key);
      if (rival !== undefined)
        throw new Invalid([problemAt(goal, ['options', 'import'], `${rival} imports the same resource; keep one`)]);
      this.imports.set(key, goal.path);
    }
  }

  editsRecords(): boolean {
    const instanceAt = (path: string): string | undefined => {
      const step = this.steps.get(path);
      return step && recordOf(step)?.instance;
    };
    return [...this.steps.values()].some((step) => {
      if (step.action !== 'same') return !writesToCloud(step);
      const kept = keptRecord(step.want, step.record, step.applied, instanceAt);
      return (kept.unmarked === true && !kept.gone) || !identical(kept, step.record);
    });
  }

  deleteStep(record: ResourceRecord): DeleteStep {
    // Turning a managed resource into a `get` of itself lets go of it.
    const successor = this.steps.get(record.path);
    const read =
      successor?.action === 'read'
        ? successor.observed?.id
        : successor?.action === 'same' && successor.record.external
          ? idOf(successor.record)
          : undefined;
    const relinquished = successor?.want.type.token === record.type && read === idOf(record);
    return { action: 'delete', record, retain: relinquished || retains(record) };
  }
}

export function retains(record: ResourceRecord): boolean {
  return record.options.retainOnDelete === true || record.external === true || record.forgotten === true;
}

function distinct(problems: Problem[]): Problem[] {
  const byText = new Map(problems.map((problem) => [formatProblem(problem), problem]));
  return [...byText].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, problem]) => problem);
}

/** Runs the program without changing anything in any cloud. */
export async function makePlan(run: Run, program: Program, lookups: Lookups, corrects: Corrects): Promise<Plan> {
  const planner = new Planner(run, lookups, corrects);
  lookups.used.clear();
  const result = await program.run(planner);
  if (planner.interruption) throw planner.interruption;
  const scrubbed = [...result.problems, ...planner.plan.problems].map((problem) => ({
    ...problem,
    message: run.scrubber.scrub(problem.message),
  }));
  const problems = distinct(scrubbed);
  const failures = planner.plan.failures.sort((a, b) => (a.path < b.path ? -1 : 1));
  // Undeclared is not the same as removed: with part of the program missing, nothing can be called unwanted.
  const complete = problems.length === 0 && failures.length === 0;
  const unwanted = complete ? run.state.records().filter((record) => !planner.claims.has(record.instance)) : [];
  const steps = [...planner.steps.values(), ...unwanted.map((record) => planner.deleteStep(record))];
  const editsRecords = planner.editsRecords() || unwanted.length > 0;
  return {
    steps,
    outputs: result.outputs,
    problems,
    warnings: distinct(result.warnings),
    failures,
    editsRecords,
    destroy: false,
  };
}
