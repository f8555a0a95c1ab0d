import { ByteWriter } from './byte-writer.js';
import { Diagnostics } from './diagnostics.js';
import { DEFAULT_LIMITS } from './load-options.js';
import type { RecordKeys } from './record-keys.js';
import { rewriteRecord } from './record-rewriter.js';
import { TableBuilder } from './table-builder.js';
import type { RewriteContext } from './value-rewriter.js';
import type { Vocabulary } from './vocabulary.js';

/** Writes records that the scan has been through in web-ifc's dialect. It has reported their faults. */
export class Respeller {
  readonly #context: RewriteContext;

  constructor(bytes: Buffer, vocabulary: Vocabulary, recordKeys: RecordKeys) {
    this.#context = {
      bytes,
      vocabulary,
      limits: { ...DEFAULT_LIMITS, maxNestingDepth: Infinity },
      diagnostics: new Diagnostics(),
      table: new TableBuilder(0, recordKeys),
      output: new ByteWriter(),
    };
  }

  /** The record that starts here, and its first attribute. */
  spell(start: number): Record<'whole' | 'first', Buffer> {
    const { table, output } = this.#context;
    output.length = table.references.count = 0;
    const { firstStart, firstEnd } = rewriteRecord(this.#context, start, 0);
    const whole = Buffer.from(output.bytes);
    return { whole, first: whole.subarray(firstStart, firstEnd) };
  }
}
