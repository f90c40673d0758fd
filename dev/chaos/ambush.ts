import { setTimeout as sleep } from 'node:timers/promises';
import { LostResponse } from '../fault-proxy/faults.ts';
import type { Call, FaultProxy } from '../fault-proxy/index.ts';
import { Dice } from './dice.ts';

/**
 * - `before`: a write has been sent, and never takes effect.
 * - `during`: it has been sent, and takes effect some time after the blow.
 * - `after`: it has taken effect, and its answer has not been sent.
 * - `delay`: a random time after a write was sent, which also hits state writes and waits.
 */
export const MOMENTS = ['before', 'during', 'after', 'delay'] as const;
export type Moment = (typeof MOMENTS)[number];

const MOST_SPARED_WRITES = 4;
const LONGEST_DELAY_MS = 300;

/** Waits at the proxy for a random write, and strikes one blow there. */
export class Ambush {
  readonly moment: Moment;
  /** Set once the blow is struck; settles when it has had its effect. */
  struck: Promise<unknown> | undefined;
  private readonly dice: Dice;
  private readonly unhooks: (() => void)[];
  private spared: number;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    proxy: FaultProxy,
    seed: unknown,
    private readonly blow: () => Promise<unknown>,
  ) {
    this.dice = new Dice(seed);
    this.moment = this.dice.pick(MOMENTS);
    this.spared = this.dice.below(MOST_SPARED_WRITES);
    const writes = (call: Call): boolean => call.write;
    this.unhooks = [
      proxy.onCall(writes, () => this.cutOffSome()),
      proxy.onCall(writes, (call) => this.consider(call), this.moment === 'after' ? 'after' : 'before'),
    ];
  }

  async end(): Promise<void> {
    clearTimeout(this.timer);
    for (const unhook of this.unhooks) unhook();
    await this.struck;
  }

  /** Of the other writes that are on their way at the blow, some arrive and some do not. */
  private cutOffSome(): void {
    if (this.struck && this.dice.below(2) === 0) throw new LostResponse();
  }

  private async consider(call: Call): Promise<void> {
    // The large Stack makes most of the writes, and would draw most of the blows.
    if (call.service === 'ssm' && this.dice.below(8) > 0) return;
    if (this.spared-- !== 0) return;
    const delay = this.dice.below(LONGEST_DELAY_MS);
    if (this.moment === 'delay') {
      this.timer = setTimeout(() => void (this.struck = this.blow()), delay);
      return;
    }
    await (this.struck = this.blow());
    if (this.moment === 'before') throw new LostResponse();
    if (this.moment === 'during') await sleep(delay);
  }
}
