import type { Diagnostics } from './diagnostics.js';
import type { Limits } from './load-options.js';
import type { Vocabulary } from './vocabulary.js';

/** What every step of the scan works on and reports to. */
export interface ScanContext {
  readonly bytes: Buffer;
  readonly vocabulary: Vocabulary;
  readonly limits: Limits;
  readonly diagnostics: Diagnostics;
}
