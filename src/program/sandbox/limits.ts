/** docs/typescript.md states these. Times count only the code's own running. */
export const SANDBOX_LIMITS = {
  instanceMs: 5000,
  /** For all instances in one run of a Stack's program. */
  runMs: 60_000,
  memoryBytes: 64 * 2 ** 20,
  stackBytes: 512 * 1024,
  replyBytes: 8 * 2 ** 20,
} as const;
