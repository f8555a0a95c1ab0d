import { afterAll } from 'vitest';
import { removeFolders } from './files.js';

const stops: (() => unknown)[] = [];

/** Runs when the test file ends, for whatever a test has not stopped itself. */
export const atEnd = (stop: () => unknown) => void stops.push(stop);

afterAll(async () => {
  await Promise.all(stops.splice(0).map((stop) => stop()));
  removeFolders();
});
