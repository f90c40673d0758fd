import type { Connection } from '../contract.ts';

/** Random values live in the Stack's state alone, so there is nothing to connect to. */
export const randomConnection: Connection = { session: undefined, location: 'state', consistencyMs: 0 };
