/**
 * An async function that throws with nobody listening would leave its resources out, and the plan would delete them.
 * The sandbox does not tell of such promises, so the build compiles `async` away and this class takes Promise's place.
 */
const rejected = new Map<object, unknown>();
const handled = new WeakSet<object>();
let watching = false;

class WatchedPromise<T> extends Promise<T> {
  constructor(executor: ConstructorParameters<typeof Promise<T>>[0]) {
    super(executor);
    // Watching makes one more promise, which needs no watching.
    if (watching) return;
    watching = true;
    void super.then(undefined, (reason: unknown) => rejected.set(this, reason));
    watching = false;
  }

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((reason: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    handled.add(this);
    return super.then(onValue, onError);
  }
}

Object.assign(globalThis, { Promise: WatchedPromise });

/** The reasons of the promises that were rejected, and that nothing has listened to. */
export function unhandledRejections(): unknown[] {
  return [...rejected].filter(([promise]) => !handled.has(promise)).map(([, reason]) => reason);
}
