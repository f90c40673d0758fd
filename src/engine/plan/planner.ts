import type { ResourceType } from '../../providers/contract.ts';
import { Interrupted } from '../../providers/errors.ts';
import { formatKeys, formatProblem, type Problem } from '../../values/problem.ts';
import type { ValueMap } from '../../values/value.ts';
import type { Goal, Lookup, Monitor, Offered, Program } from '../goal.ts';
import { idOf } from '../handle.ts';
import type { Lookups, Readiness } from '../lookups.ts';
import { identical } from '../observation.ts';
import { byPath, type Failure, type Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { planImport, rediscover } from './adopt.ts';
import { candidatesFor, decide, isImported, type Corrects } from './decide.ts';
import { keptRecord } from './kept-record.ts';
import { ALL_UNKNOWN, offerUnknown, predict } from './offer.ts';
import { decideRead } from './read.ts';
import { claimedBy, deleteStep, recordOf, writesToCloud } from './step.ts';
import type { DeleteStep, GoalStep, Step, Want } from './step.ts';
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
      return await this.lookups.answer(lookup, this.readiness(lookup.dependencies));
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

  private readiness(dependencies: string[]): Readiness {
    const actions = dependencies.map((path) => this.steps.get(path)?.action);
    if (actions.some((action) => action === undefined || action === 'create' || action === 'replace')) return 'missing';
    return actions.includes('update') ? 'changing' : 'ready';
  }

  private async decide(want: Want): Promise<GoalStep> {
    const { run } = this;
    const { goal } = want;
    const records = candidatesFor(run.state, goal);
    if (goal.get) return decideRead(run, want, this.readiness(goal.dependencies));
    if (goal.options.import !== undefined && !records.some((record) => isImported(want, record))) {
      return planImport(run, want, goal.options.import);
    }
    const found = run.state.meta.recovering && records.length === 0 ? await rediscover(run, want) : undefined;
    return found ?? decide(run.state, want, this.corrects(goal));
  }

  private claim(step: GoalStep): void {
    const { goal, type, provider } = step.want;
    for (const record of claimedBy(step)) {
      const rival = this.claims.get(record.instance);
      if (rival !== undefined) {
        const message = `${rival} and ${goal.path} both stand for the resource stored as ${record.path}; remove the alias, or give one of them a new name`;
        throw new Invalid([problemAt(goal, ['options', 'aliases'], message)]);
      }
      this.claims.set(record.instance, goal.path);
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

  unwanted(record: ResourceRecord): DeleteStep {
    const successor = this.steps.get(record.path);
    // Turning a managed resource into a `get` of itself lets go of it.
    const relinquished = successor?.want.type.token === record.type && idReadBy(successor) === idOf(record);
    return deleteStep(record, relinquished);
  }
}

function idReadBy(step: GoalStep): string | undefined {
  if (step.action === 'read') return step.observed?.id;
  return step.action === 'same' && step.record.external ? idOf(step.record) : undefined;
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
  const problems = distinct(run.scrubbed([...result.problems, ...planner.plan.problems]));
  const failures = planner.plan.failures.sort(byPath);
  // Undeclared is not the same as removed: with part of the program missing, nothing can be called unwanted.
  const complete = problems.length === 0 && failures.length === 0;
  const unwanted = complete ? run.state.records().filter((record) => !planner.claims.has(record.instance)) : [];
  const steps = [...planner.steps.values(), ...unwanted.map((record) => planner.unwanted(record))];
  const editsRecords = planner.editsRecords() || unwanted.length > 0;
  return {
    steps,
    outputs: result.outputs,
    problems,
    warnings: distinct(run.scrubbed(result.warnings)),
    failures,
    editsRecords,
    destroy: false,
  };
}
