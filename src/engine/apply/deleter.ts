import type { DeleteStep } from '../plan/step.ts';
import type { Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { deleteResource } from './delete.ts';
import { reported } from './operation.ts';
import type { Tally } from './tally.ts';

interface DeleteRules {
  /** The steps that may run now, by instance. */
  condemned: ReadonlyMap<string, DeleteStep>;
  /** Goes on past dependents that stay. Only deleting first does: they move to the new resource afterwards. */
  passesLiving: boolean;
}

/** Deletes in reverse order of the stored graph, each record once, and each as soon as its dependents are gone. */
export class Deleter {
  private readonly running = new Map<string, Promise<boolean>>();
  /** By `deletedWith` target. Their records stay until it is gone, so that a crash or a failed delete leaks none of them. */
  private readonly passengers = new Map<string, Set<ResourceRecord>>();

  constructor(
    private readonly run: Run,
    private readonly tally: Tally,
    private readonly permit: (step: DeleteStep) => Promise<void>,
  ) {}

  async deleteAll(condemned: DeleteRules['condemned'], { passesLiving = false } = {}): Promise<void> {
    const remaining = [...condemned.values()].filter(({ record }) => this.run.state.record(record.instance));
    await Promise.all(remaining.map((step) => this.delete(step, { condemned, passesLiving })));
  }

  /** True once the record is dropped, or is certain to go with another. */
  private delete(step: DeleteStep, rules: DeleteRules): Promise<boolean> {
    const { instance } = step.record;
    const result = this.running.get(instance) ?? this.start(step, rules);
    this.running.set(instance, result);
    return result;
  }

  private async start(step: DeleteStep, rules: DeleteRules): Promise<boolean> {
    const { run, tally } = this;
    const { record } = step;
    // Unwinds the stack, which a long chain of dependents would overflow.
    await Promise.resolve();
    const dependents = run.state.dependentsOf(record);
    const cleared = await Promise.all(
      dependents.map(async (dependent) => {
        const next = rules.condemned.get(dependent.instance);
        return next ? this.delete(next, rules) : rules.passesLiving;
      }),
    );
    if (cleared.includes(false) || run.stopping) {
      tally.postponed = true;
      return false;
    }
    try {
      await this.permit(step);
      if (this.goesWithAnother(step, rules)) return true;
      await reported(run, { path: record.path, type: record.type, action: 'delete' }, (progress) =>
        deleteResource(run, step, progress),
      );
    } catch (error) {
      tally.note(record.path, error);
      return false;
    }
    this.finish(record);
    return true;
  }

  private goesWithAnother({ record, retain }: DeleteStep, rules: DeleteRules): boolean {
    const carrier = this.run.state.record(record.options.deletedWith ?? '');
    const carrierStep = carrier && rules.condemned.get(carrier.instance);
    if (retain || record.phase === 'pending' || !carrierStep || carrierStep.retain || carrier.phase === 'pending')
      return false;
    this.passengers.set(carrier.instance, (this.passengers.get(carrier.instance) ?? new Set()).add(record));
    return true;
  }

  private finish(record: ResourceRecord): void {
    const ended = new Set([record]);
    for (const each of ended) {
      this.run.state.drop(each);
      for (const passenger of this.passengers.get(each.instance) ?? []) ended.add(passenger);
    }
  }
}
