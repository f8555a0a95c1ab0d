const stops: (() => unknown)[] = [];

/** Runs when the test file ends, for whatever a test has not stopped itself. */
export const atEnd = (stop: () => unknown) => void stops.push(stop);

export const stopAll = () => Promise.all(stops.splice(0).map((stop) => stop()));
