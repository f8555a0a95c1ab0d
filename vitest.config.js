import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const dist = fileURLToPath(new URL('dist/', import.meta.url)).replaceAll('\\', '/');

// Most code of a test runs too briefly to repay V8 for optimising it. Other versions lack a flag.
const lessOptimising = process.version.startsWith('v20.')
  ? ['--interrupt-budget=1000000', '--max-inlined-bytecode-size-cumulative=200']
  : [];

const shared = {
  setupFiles: ['test/support/setup.ts'],
  // Generous, so that a busy machine never fails a test; speed is the benchmark's business.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  alias: [
    // Vite would otherwise load graphql's ES build beside the CommonJS one that Yoga and Pothos use.
    { find: /^graphql$/, replacement: 'graphql/index.js' },
    // Node runs the built code itself. Vitest's runner would make each use of an import a call.
    { find: /^(\.\.\/)+src\//, replacement: dist },
  ],
  server: { deps: { external: [new RegExp(dist.replace(/\W/g, '\\$&'))] } },
};

export default defineConfig({
  test: {
    // Tests spend much of their time waiting for a worker or a child process.
    maxWorkers: '100%',
    globalSetup: ['test/support/build.ts'],
    projects: [
      {
        test: {
          ...shared,
          name: 'main',
          // The files of a process share its modules, so the GraphQL schema is built once.
          isolate: false,
          // Large answers then die young, which is far cheaper for the garbage collector.
          execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64', ...lessOptimising],
          include: ['test/**/*.test.ts'],
          exclude: ['test/{browser,system}/**'],
        },
      },
      { test: { ...shared, name: 'browser', include: ['test/browser/**/*.test.ts'] } },
      { test: { ...shared, name: 'system', include: ['test/system/**/*.test.ts'] } },
    ],
  },
});
