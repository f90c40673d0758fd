import { matches, type Call, type Layer, type Match } from './call.ts';

/** Before the call takes effect, or after it has and before the client hears of it. */
export type Moment = 'before' | 'after';

export interface Hold {
  /** Settles when the call has arrived and is being held. */
  reached: Promise<Call>;
  release(): void;
}

/** Lets a test act at the moment of a call. */
export class Hooks {
  private readonly hooks = new Set<{ match: Match; moment: Moment; action: (call: Call) => unknown }>();
  private readonly releases = new Set<() => void>();

  /** Runs `action` for each matching call, which waits for it. Returns a function that removes the hook. */
  onCall(match: Match, action: (call: Call) => unknown, moment: Moment = 'before'): () => void {
    const hook = { match, moment, action };
    this.hooks.add(hook);
    return () => void this.hooks.delete(hook);
  }

  /** Holds the next matching call until it is released. */
  hold(match: Match, moment?: Moment): Hold {
    let resume: (() => void) | undefined;
    let remove: () => void;
    const reached = new Promise<Call>((arrive) => {
      const wait = (call: Call): Promise<void> => {
        remove();
        arrive(call);
        return new Promise((resolve) => (resume = resolve));
      };
      remove = this.onCall(match, wait, moment);
    });
    const release = (): void => {
      remove();
      resume?.();
      this.releases.delete(release);
    };
    this.releases.add(release);
    return { reached, release };
  }

  clear(): void {
    this.hooks.clear();
    for (const release of this.releases) release();
  }

  readonly layer: Layer = async (call, next) => {
    await this.run('before', call);
    const reply = await next();
    await this.run('after', call);
    return reply;
  };

  private async run(moment: Moment, call: Call): Promise<void> {
    for (const hook of this.hooks) if (hook.moment === moment && matches(hook.match, call)) await hook.action(call);
  }
}
