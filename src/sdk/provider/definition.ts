import type { Owner } from '../../providers/contract.ts';
import type { Infer, Properties } from '../../providers/schema.ts';

/** Who is asking. */
export interface ProviderCall {
  stack: { namespace: string; name: string };
  /** `owner.instance` is new for each incarnation of a resource: use it as the idempotency key of a create. */
  owner: Owner;
}

/** What the service holds. */
export interface ProvidedResource<Values> {
  id: string;
  properties: Values;
  /** As stored by `create` and `setOwner`, if the service can store it. */
  owner?: Owner;
}

type State<I, O> = ProvidedResource<Partial<Infer<I>> & Infer<O>>;
type Answer<T> = T | Promise<T>;

/** For an import, `inputs` and `properties` may be empty. */
type KnownCall<I, O> = ProviderCall & { inputs: Partial<Infer<I>>; properties: Partial<Infer<I> & Infer<O>> };

type UpdateCall<I> = ProviderCall & {
  /** The inputs to write. One that the new inputs lack is to be removed. */
  changed: (keyof I & string)[];
  previous: Partial<Infer<I>>;
};

/** One resource type of an http provider. Every handler may be repeated after a lost answer. */
export interface ResourceDefinition<I extends Properties = Properties, O extends Properties = Properties> {
  description?: string;
  inputs: I;
  outputs?: O;
  /** Deleting one loses data, so it takes an approval. */
  holdsData?: boolean;
  /** Generates a value for this input when the manifest has none. */
  naming?: { property: keyof I & string; maxLength: number; lowercase?: boolean };
  /** Inputs that no two resources can share, so that a replacement which keeps them deletes first. */
  uniqueKey?: (keyof I & string)[];
  timeoutMinutes?: number;

  create(inputs: Infer<I>, call: ProviderCall): Answer<State<I, O>>;
  /** Undefined only if it is gone. A read that fails must throw. */
  read(id: string, call: KnownCall<I, O>): Answer<State<I, O> | undefined>;
  update(id: string, inputs: Infer<I>, call: UpdateCall<I>): Answer<State<I, O>>;
  /** Must succeed if it is already gone. */
  delete(id: string, call: KnownCall<I, O>): Answer<unknown>;
  /** What a create with `call.owner.instance` made. Without it, `create` must be idempotent across restarts. */
  find?(inputs: Infer<I>, call: ProviderCall): Answer<State<I, O> | undefined>;
  /** With `setOwner`: the resources whose stored owner has this installation, Stack and path. */
  discover?(call: ProviderCall): Answer<State<I, O>[]>;
  /** With `discover`: stores `call.owner` on the resource. */
  setOwner?(id: string, call: ProviderCall): Answer<unknown>;
}

/** Infers the handlers' types from `inputs` and `outputs`. */
export function defineResource<I extends Properties, O extends Properties = Record<never, never>>(
  definition: ResourceDefinition<I, O>,
): ResourceDefinition {
  return definition;
}
