import type { Observed } from '../../providers/contract.ts';
import { ProviderError } from '../../providers/errors.ts';
import type { AnswerOf, Operation, RequestOf } from '../../providers/http/protocol.ts';
import type { ResourceDefinition } from './definition.ts';

export type Handlers = { [O in Operation]: (request: RequestOf<O>) => Promise<AnswerOf<O>> };

const REMEMBERED_CREATES = 10_000;

/** The type's entry in the schema. */
export function describeType(name: string, definition: ResourceDefinition): object {
  const { description, inputs, outputs, holdsData, naming, uniqueKey, timeoutMinutes } = definition;
  const keepsOwner = definition.discover !== undefined;
  if (keepsOwner !== (definition.setOwner !== undefined)) {
    throw new Error(`${name} must have both discover and setOwner, or neither`);
  }
  return { description, inputs, outputs, holdsData, naming, uniqueKey, timeoutMinutes, keepsOwner };
}

/** The protocol's operations for one definition. A create that is repeated makes nothing new. */
export function handlersFor(definition: ResourceDefinition): Handlers {
  const creates = new Map<string, Promise<Observed>>();
  const asObserved = (state: unknown): Observed => state as Observed;

  async function search({ inputs, ...call }: RequestOf<'find'>): Promise<Observed | undefined> {
    const found = await definition.find?.(inputs, call);
    return found && asObserved(found);
  }

  async function createOnce(request: RequestOf<'create'>): Promise<Observed> {
    const { inputs, ...call } = request;
    const found = await search(request);
    const ours = found && (found.owner?.instance ?? call.owner.instance) === call.owner.instance;
    return ours ? found : asObserved(await definition.create(inputs, call));
  }

  return {
    async create(request) {
      const { instance } = request.owner;
      const creating = creates.get(instance) ?? createOnce(request);
      creates.set(instance, creating);
      const [oldest] = creates.keys();
      if (creates.size > REMEMBERED_CREATES && oldest !== undefined) creates.delete(oldest);
      try {
        const resource = await creating;
        // `find` knows better from here on.
        if (definition.find) creates.delete(instance);
        return { resource };
      } catch (error) {
        creates.delete(instance);
        throw error;
      }
    },
    async find(request) {
      const found = (await creates.get(request.owner.instance)?.catch(() => undefined)) ?? (await search(request));
      return { resources: found ? [found] : [] };
    },
    async read({ id, ...call }) {
      const found = await definition.read(id, call);
      return { resource: found ? asObserved(found) : null };
    },
    async update({ id, inputs, ...call }) {
      return { resource: asObserved(await definition.update(id, inputs, call)) };
    },
    async delete({ id, ...call }) {
      await definition.delete(id, call);
      creates.delete(call.owner.instance);
      return { deleted: true };
    },
    async discover(call) {
      return { resources: ((await definition.discover?.(call)) ?? []).map(asObserved) };
    },
    async setOwner({ id, ...call }) {
      if (!definition.setOwner) throw new ProviderError('terminal', `${call.type} does not keep owners`);
      await definition.setOwner(id, call);
      return {};
    },
  };
}
