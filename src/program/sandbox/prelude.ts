/**
 * Runs before a Component's code. QuickJS by itself has no files, network or environment; this takes away what else
 * could make two runs differ. A Component has no log either, but libraries expect a console.
 */
export const PRELUDE = `{
  const refuse = (what, cure) => () => {
    throw new Error(what + ' is not available, since a Component must give the same result on every run; ' + cure);
  };
  const clock = refuse('the clock', 'pass the time as an input');
  Math.random = refuse('Math.random', 'use a resource such as random.RandomId');
  Date.now = clock;
  globalThis.Date = Date.prototype.constructor = new Proxy(Date, {
    apply: clock,
    construct: (date, given, target) => (given.length > 0 ? Reflect.construct(date, given, target) : clock()),
  });
  delete globalThis.WeakRef;
  delete globalThis.FinalizationRegistry;
  globalThis.console = new Proxy({}, { get: () => () => {} });
}`;
