import { defaultProvider } from '@aws-sdk/credential-provider-node';
import type { Credentials } from './session.ts';

/** The SDK's chain: environment, IRSA, Pod Identity and so on. In a file of its own so that it loads on first use. */
export function ambientCredentials(region: string): Promise<Credentials> {
  return defaultProvider({ clientConfig: { region } })();
}
