import { onTestFinished, TestRunner } from 'vitest';

const stops: (() => unknown)[] = [];

/** Runs when the current test ends; outside a test, when the file ends. */
export function atEnd(stop: () => unknown) {
  if (TestRunner.getCurrentTest()) onTestFinished(async () => void (await stop()));
  else stops.push(stop);
}

export const stopAll = () => Promise.all(stops.splice(0).map((stop) => stop()));
