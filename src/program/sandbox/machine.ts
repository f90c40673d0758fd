import variant from '@jitl/quickjs-singlefile-mjs-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSWASMModule,
} from 'quickjs-emscripten-core';
import { SCRIPT_NAME } from './bundle.ts';
import type { Job, Verdict } from './job.ts';
import { SANDBOX_LIMITS } from './limits.ts';
import { PRELUDE } from './prelude.ts';
import { GUEST_GLOBAL, type Thrown } from './protocol.ts';
import { parseReply } from './reply.ts';

declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => { grow(pages: number): number };
};

const PAGE_BYTES = 65_536;
/** What the QuickJS build starts with. */
const INITIAL_PAGES = 256;

class GuestFailure extends Error {
  constructor(readonly thrown: Thrown) {
    super(thrown.message);
  }
}

/** One instance's code, with a heap and globals of its own. */
class Realm {
  spentMs = 0;

  constructor(readonly context: QuickJSContext) {}

  evaluate(code: string, name: string): void {
    this.#unwrap(this.context.evalCode(code, name, { type: 'global', strict: true })).dispose();
  }

  exchange(request: string): string {
    this.#call('handle', request);
    this.context.runtime.executePendingJobs().dispose();
    return this.#call('collect', '');
  }

  #call(method: string, argument: string): string {
    const { context } = this;
    const guest = context.getProp(context.global, GUEST_GLOBAL);
    const text = context.newString(argument);
    try {
      return this.#unwrap(context.callMethod(guest, method, [text])).consume((result) => this.#text(result));
    } finally {
      text.dispose();
      guest.dispose();
    }
  }

  #text(handle: QuickJSHandle): string {
    return this.context.typeof(handle) === 'string' ? this.context.getString(handle) : '';
  }

  #unwrap(result: ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    if (!result.error) return result.value;
    const { error } = result;
    const field = (name: string): string => this.context.getProp(error, name).consume((value) => this.#text(value));
    const isObject = this.context.typeof(error) === 'object';
    const message = isObject ? field('message') : this.#text(error);
    const thrown = { message, stack: isObject ? field('stack') : '', safe: false };
    error.dispose();
    throw new GuestFailure(thrown);
  }
}

/** One QuickJS, with the sessions that it holds. After a verdict of `exceeded` it may be corrupt, and is not used again. */
export class Machine {
  readonly #realms = new Map<number, Realm>();

  private constructor(
    private readonly quickjs: QuickJSWASMModule,
    private readonly heap: { full: boolean },
  ) {}

  static async start(): Promise<Machine> {
    // Under WebAssembly QuickJS cannot tell the size of its allocations, so the limit is on the memory as a whole.
    const maximum = INITIAL_PAGES + SANDBOX_LIMITS.memoryBytes / PAGE_BYTES;
    const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum });
    const heap = { full: false };
    const grow = wasmMemory.grow.bind(wasmMemory);
    // Noted here, as the code could catch the error and go on with half of its resources.
    wasmMemory.grow = (pages) => {
      try {
        return grow(pages);
      } catch (error) {
        heap.full = true;
        throw error;
      }
    };
    const limited = newVariant(variant, { wasmMemory });
    return new Machine(await newQuickJSWASMModuleFromVariant(limited), heap);
  }

  run(job: Job): Verdict {
    for (const session of job.drop) {
      this.#realms.get(session)?.context.dispose();
      this.#realms.delete(session);
    }
    const realm = this.#realms.get(job.session) ?? new Realm(this.quickjs.newContext());
    this.#realms.set(job.session, realm);
    const start = performance.now() - realm.spentMs;
    const late = (): boolean => performance.now() - start > SANDBOX_LIMITS.instanceMs;
    realm.context.runtime.setMaxStackSize(SANDBOX_LIMITS.stackBytes);
    realm.context.runtime.setInterruptHandler(() => this.heap.full || late());
    const verdict = this.#attempt(realm, job);
    realm.spentMs = performance.now() - start;
    const stack = 'error' in verdict ? verdict.error.stack : '';
    if (this.heap.full) return { exceeded: 'memory', stack };
    return late() ? { exceeded: 'time', stack } : verdict;
  }

  #attempt(realm: Realm, { code, requests }: Job): Verdict {
    try {
      if (code !== undefined) {
        realm.evaluate(PRELUDE, 'prelude');
        realm.evaluate(code, SCRIPT_NAME);
      }
      let json = '';
      for (const request of requests) json = realm.exchange(request);
      if (json.length > SANDBOX_LIMITS.replyBytes) return { exceeded: 'size', stack: '' };
      const reply = parseReply(json);
      return reply ? { reply } : { malformed: true };
    } catch (error) {
      if (error instanceof GuestFailure) return { error: error.thrown };
      // The thread's own stack ran out, or QuickJS aborted for want of memory.
      return { exceeded: error instanceof RangeError ? 'stack' : 'memory', stack: '' };
    }
  }
}
