import * as concepts from './concepts.js';
import * as conformance from './conformance.js';
import * as elements from './elements.js';
import * as info from './contents.js';
import * as findings from './findings.js';
import * as geometry from './geometry.js';
import * as pages from './pages.js';
import * as records from './records.js';
import * as tables from './tables.js';
import * as totals from './totals.js';

/**
 * All that can run next to a model, in its worker: functions of an `OpenModel` and plain data.
 * The main thread imports only the types below.
 */
export const operations = {
  ...concepts,
  ...conformance,
  ...elements,
  ...info,
  ...findings,
  ...geometry,
  ...pages,
  ...records,
  ...tables,
  ...totals,
};

type Operations = typeof operations;
export type OperationName = keyof Operations;
export type ArgsOf<Name extends OperationName> = Parameters<Operations[Name]>[1];
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]>>;
