import type { Catalog } from '../engine/catalog.js';
import type { ArgsOf, OperationName } from '../worker/operations/index.js';
import type { Revision } from './revision.js';

/** One question to one model. */
export interface Call<Name extends OperationName> {
  readonly revision: Revision;
  readonly operation: Name;
  readonly args: ArgsOf<Name>;
  readonly catalog: Catalog;
  readonly isDraft?: boolean;
  readonly signal?: AbortSignal;
}
