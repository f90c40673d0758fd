import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
const globalSetup = ['test/support/global-setup.ts'];

const project = (name: string, timeout: number, options = {}) => ({
  extends: true as const,
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: timeout, hookTimeout: timeout, ...options },
});

export default defineConfig({
  test: {
    // Test files start servers of their own; more than two at once starve each other on a small machine.
    maxWorkers: 2,
    // The AWS SDK in a test must not find the user's configuration either.
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_CONFIG_FILE: '/dev/null',
      AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
      KUBECONFIG: '/dev/null',
    },
    projects: [
      project('unit', 2 * MINUTE),
      project('integration', 5 * MINUTE, { globalSetup }),
      project('e2e', 10 * MINUTE, { globalSetup }),
    ],
  },
});
