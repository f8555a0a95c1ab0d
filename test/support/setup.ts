// Runs before each test file. The modules that it imports are shared by the files of a process.
import fc from 'fast-check';
import { afterAll, vi } from 'vitest';
import { stopAll } from './cleanup.js';
import { removeFolders } from './files.js';
import { reuseThreads } from './threads.js';

// The same cases on every run; set TEST_SEED to explore others.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 16739) });

reuseThreads(true);

afterAll(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  await stopAll();
  removeFolders();
});
