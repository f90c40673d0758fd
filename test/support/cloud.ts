import { afterAll } from 'vitest';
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
