import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    globalSetup: 'scripts/compile-catalog.ts',
    projects: [
      { test: { name: 'unit', include: ['test/unit/**/*.test.ts'], testTimeout: 60_000, isolate: false } },
      {
        test: {
          name: 'built',
          include: ['test/{built,released}/**/*.test.ts'],
          testTimeout: 120_000,
          globalSetup: 'test/support/build-product.ts',
        },
      },
      {
        test: {
          name: 'install',
          include: ['test/install/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
      {
        test: {
          name: 'cluster',
          include: ['test/cluster/**/*.test.ts'],
          fileParallelism: false,
          testTimeout: 180_000,
          hookTimeout: 120_000,
          globalSetup: ['test/support/build-product.ts', 'test/rig/global-setup.ts'],
        },
      },
    ],
  },
});
