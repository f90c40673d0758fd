import { defineConfig } from 'vitest/config';
import { repositoryPath } from './dev/paths.ts';
import { SDK_ENVIRONMENT } from './dev/sdk-environment.ts';

const MINUTE = 60_000;
const globalSetup = ['test/support/global-setup.ts'];

const project = (name: string, timeout: number, options = {}) => ({
  extends: true as const,
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: timeout, hookTimeout: timeout, ...options },
});

export default defineConfig({
  // The examples import the package by its name.
  resolve: {
    alias: {
      'plumbline/sdk': repositoryPath('src/sdk/index.ts'),
      'plumbline/testing': repositoryPath('src/sdk/testing/index.ts'),
    },
  },
  test: {
    // Test files start servers of their own; more than two at once starve each other on a small machine.
    maxWorkers: 2,
    env: { ...SDK_ENVIRONMENT, KUBECONFIG: '/dev/null' },
    projects: [
      project('unit', 2 * MINUTE, { include: ['test/unit/**/*.test.ts', 'examples/**/*.test.ts'] }),
      project('integration', 5 * MINUTE, { globalSetup }),
      project('e2e', 10 * MINUTE, { globalSetup }),
    ],
  },
});
