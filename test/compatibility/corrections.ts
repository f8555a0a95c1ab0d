import type { Correction } from './compare.js';

/**
 * Where the release was wrong. The recordings are never made again from newer code, so every
 * answer that differs on purpose is listed here, with its reason:
 *
 *     { cases: [/^graphql\//, 'cli/view text'], reason: '…', correct: reword('old', 'new') }
 *     { cases: ['cli/view csv'], reason: '…', correct(answer) { answer.rows[0].status = 'MET'; } }
 *
 * `reword` is in compare.ts. A table's rows are objects here; in CSV, a cell is text or null.
 */
export const CORRECTIONS: readonly Correction[] = [];
