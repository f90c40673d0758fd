import { afterAll } from 'vitest';
import { startFaultProxy } from '../../dev/fault-proxy/index.ts';
import { clientConfig, startMoto } from '../../dev/moto.ts';

export { clientConfig, DUMMY_CREDENTIALS, REGION, startMoto, type Moto } from '../../dev/moto.ts';

/**
 * moto for one test file, stopped after its last test. Call it at the top level:
 * `const cloud = await useCloud(); const ec2 = new EC2(cloud.config);`
 */
export async function useCloud() {
  const moto = await startMoto();
  afterAll(() => moto.stop());
  return { ...moto, config: clientConfig(moto.endpoint) };
}

/** The fault proxy in front of `cloud` for one test file; `config` aims a client at it. */
export async function useFaultProxy(cloud: { endpoint: string }) {
  const proxy = await startFaultProxy(cloud.endpoint);
  afterAll(() => proxy.stop());
  return Object.assign(proxy, { config: clientConfig(proxy.endpoint) });
}
