import type { Reply, Thrown } from './protocol.ts';

/** One request to one instance's code, as a worker gets it. */
export interface Job {
  session: number;
  /** Given when the worker does not hold the session yet. */
  code?: string;
  /** The requests that this worker has not seen. All but the last only bring the code back to where it was. */
  requests: string[];
  /** Sessions to forget first. */
  drop: number[];
}

export type Limit = 'time' | 'memory' | 'stack' | 'size';

export type Verdict = { reply: Reply } | { error: Thrown } | { exceeded: Limit; stack: string } | { malformed: true };
