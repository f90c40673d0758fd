import { readExample } from '../chaos/examples.ts';

export const WEB_SPEC = (await readExample('web', 'Stack')).spec;

/** The resources of the web example from `vpc` to `firewall`. */
export const NETWORK_SPEC = { resources: Object.fromEntries(Object.entries(WEB_SPEC.resources).slice(0, 7)) };
