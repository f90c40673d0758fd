import { defineResource, property, ProviderError, type ResourceDefinition } from 'plumbline/sdk';
import type { Monitor } from './service.ts';

/** The resource types of the uptime service at `serviceUrl`. */
export function uptimeResources(serviceUrl: string): Record<string, ResourceDefinition> {
  /** Undefined for a 404. */
  async function call<T = Monitor>(method: string, path: string, body?: object): Promise<T | undefined> {
    const response = await fetch(`${serviceUrl}/monitors${path}`, { method, body: JSON.stringify(body) });
    if (response.status === 404) return undefined;
    if (response.ok) return (await response.json()) as T;
    const message = `the uptime service answered ${String(response.status)}`;
    throw response.status < 500 ? new ProviderError('terminal', message) : new Error(message);
  }

  function resourceOf(monitor: Monitor | undefined): { id: string; properties: Omit<Monitor, 'id' | 'reference'> } {
    if (!monitor) throw new ProviderError('notFound', 'the monitor does not exist');
    const { id, url, intervalSeconds, pingKey } = monitor;
    return { id, properties: { url, intervalSeconds, pingKey } };
  }

  const at = (id: string): string => `/${encodeURIComponent(id)}`;

  return {
    'index:Monitor': defineResource({
      description: 'Checks that a URL answers.',
      inputs: {
        url: property.string({ required: true, replaces: true }),
        intervalSeconds: property.integer({ default: 60, min: 10 }),
      },
      outputs: { pingKey: property.string({ secret: true }) },

      // The instance id is stored with the monitor, so that `find` can tell whether a lost create took effect.
      create: async (inputs, { owner }) => resourceOf(await call('POST', '', { ...inputs, reference: owner.instance })),
      async find(_inputs, { owner }) {
        const [monitor] = (await call<Monitor[]>('GET', `?reference=${encodeURIComponent(owner.instance)}`)) ?? [];
        return monitor && resourceOf(monitor);
      },
      async read(id) {
        const monitor = await call('GET', at(id));
        return monitor && resourceOf(monitor);
      },
      update: async (id, { intervalSeconds }) => resourceOf(await call('PATCH', at(id), { intervalSeconds })),
      delete: (id) => call('DELETE', at(id)),
    }),
  };
}
