import { createHash } from 'node:crypto';
import { matches, type Call, type Layer, type Match, type Reply } from './call.ts';
import { errorReply, standardError, type AwsError } from './errors.ts';
import { Invisibility } from './invisibility.ts';
import { Pages } from './pages.ts';

type Effect =
  /** The call takes effect, then the connection is cut. */
  | { kind: 'lost-response' }
  | { kind: 'throttle' | 'forbidden' }
  /** With `afterEffect`, the call takes effect all the same. */
  | { kind: 'server-error'; afterEffect?: boolean }
  | ({ kind: 'error' } & AwsError)
  /** What the call creates stays unseen for `ms`, or by `calls` calls; with neither, until `reveal()`. */
  | { kind: 'invisible'; ms?: number; calls?: number }
  /** A list comes in pages of `size` entries, 1 by default. */
  | { kind: 'short-pages'; size?: number }
  /** A list's first page has a token and no entries. */
  | { kind: 'empty-page' };

export type Fault = Effect & {
  /** The calls it may strike; all by default. */
  match?: Match;
  /** How many it strikes: by default 1, or no limit if there is a `probability`. */
  times?: number;
  probability?: number;
  /** The same seed strikes the same calls of the same sequence. */
  seed?: number;
};

export interface ArmedFault {
  /** How many calls it has struck. */
  hits: number;
  disarm(): void;
}

/** Thrown through the layers to cut the connection instead of answering. */
export class LostResponse extends Error {}

/** A number in [0, 1) that depends only on its arguments. */
export const seededRandom = (...parts: unknown[]): number =>
  createHash('sha256').update(JSON.stringify(parts)).digest().readUInt32BE() / 2 ** 32;

/** The faults that a test has armed, and what they leave behind: later pages and unseen resources. */
export class Faults {
  private readonly pages = new Pages();
  private readonly invisibility = new Invisibility();
  private readonly armed = new Map<ArmedFault, { fault: Fault; draws: number }>();

  arm(fault: Fault): ArmedFault {
    const handle: ArmedFault = { hits: 0, disarm: () => void this.armed.delete(handle) };
    this.armed.set(handle, { fault, draws: 0 });
    return handle;
  }

  reveal(): void {
    this.invisibility.reveal();
  }

  disarmAll(): void {
    this.armed.clear();
    this.reveal();
  }

  /**
   * Outermost first. A call that a fault refuses reaches no inner one, and a create is hidden before its response is
   * lost, whatever the order of arming.
   */
  layers(): Layer[] {
    return [
      this.striking('throttle', 'forbidden', 'error'),
      this.striking('server-error'),
      this.striking('lost-response'),
      this.striking('short-pages', 'empty-page'),
      this.pages.layer,
      this.invisibility.layer,
      this.striking('invisible'),
    ];
  }

  private striking(...kinds: Fault['kind'][]): Layer {
    return (call, next) => {
      for (const [handle, state] of this.armed) {
        const { fault } = state;
        const { probability, times = probability === undefined ? 1 : Infinity } = fault;
        if (!kinds.includes(fault.kind) || handle.hits >= times) continue;
        if (!this.canStrike(fault, call) || !matches(fault.match, call)) continue;
        if (probability !== undefined && seededRandom(fault.kind, fault.seed, state.draws++) >= probability) continue;
        handle.hits++;
        call.faults.push(fault.kind);
        return this.strike(fault, call, next);
      }
      return next();
    };
  }

  private canStrike({ kind }: Effect, call: Call): boolean {
    if (kind === 'invisible') return Invisibility.canHide(call);
    return kind === 'short-pages' || kind === 'empty-page' ? this.pages.canSplit(call) : true;
  }

  private async strike(effect: Effect, call: Call, next: () => Promise<Reply>): Promise<Reply> {
    switch (effect.kind) {
      case 'throttle':
      case 'forbidden':
        return standardError(call, effect.kind);
      case 'error':
        return errorReply(call, effect);
      case 'server-error':
        if (effect.afterEffect) await next();
        return standardError(call, effect.kind);
      case 'lost-response':
        await next();
        throw new LostResponse();
      case 'short-pages':
        return this.pages.split(call, await next(), effect.size ?? 1, effect.size ?? 1);
      case 'empty-page':
        return this.pages.split(call, await next(), 0, Infinity);
      case 'invisible': {
        const reply = await next();
        this.invisibility.hide(call, reply, effect);
        return reply;
      }
    }
  }
}
