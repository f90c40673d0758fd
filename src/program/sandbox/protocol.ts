/**
 * What a Component's code and the controller say to each other. Every built Component carries its own copy of the SDK,
 * so a change that an older copy would not understand needs a new FORMAT, and the old one has to keep working.
 */
export const FORMAT = 1;

/** The global through which the sandbox reaches the code. */
export const GUEST_GLOBAL = '__plumbline';

/** The id of the instance itself, as the scope of its children. */
export const ROOT = 0;

/** A value in which any part may stand for what a node gives later. */
export type Encoded =
  | { value: unknown }
  | { list: Encoded[] }
  | { map: [string, Encoded][] }
  | { secret: Encoded }
  | { node: number; keys: string[] };

export type NodeBody =
  | { kind: 'resource'; scope: number; name: string; type: string; options: Encoded; properties: Encoded; get: boolean }
  | { kind: 'component'; scope: number; name: string; type: string; options: Encoded }
  | { kind: 'lookup'; scope: number; token: string; options: Encoded; arguments: Encoded }
  | { kind: 'apply'; of: Encoded };

/** `stack` is the call stack of the code that made it. */
export type GraphNode = NodeBody & { id: number; stack: string };

export interface Thrown {
  message: string;
  stack: string;
  /** The SDK wrote the message, and it quotes no value. */
  safe: boolean;
}

export type Request =
  /** The ids below `firstId` are the instance and the parts of `args` that settle later. */
  | { kind: 'construct'; name: string; path: string; args: Encoded; firstId: number }
  | { kind: 'apply'; calls: [id: number, value: unknown][] };

export type Outcome = { value: Encoded } | { error: Thrown };

export interface Reply {
  nodes: GraphNode[];
  /** By the id of an `apply` node. That of ROOT is the map of the instance's outputs. */
  outcomes: [id: number, outcome: Outcome][];
}

/** Both speak JSON. Between the two calls the sandbox lets promises settle. */
export interface Guest {
  handle(request: string): void;
  collect(): string;
}

/** How the code wants an input: as a `plain` value, as an `output`, or as an output unless it is absent. */
export type Delivery = 'plain' | 'output' | 'optional' | { items: Delivery } | { properties: Record<string, Delivery> };
