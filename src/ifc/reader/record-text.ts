import { REWRITTEN, type RecordTable } from '../intake/record-table.js';
import { Respeller } from '../intake/respell.js';
import { vocabularyOf } from '../intake/vocabulary.js';
import type { IfcSchema } from '../schema/schema.js';
import { recordEnd } from './spans.js';

/** Each record of a model, as web-ifc is given it. */
export class RecordText {
  #respeller: Respeller | undefined;

  constructor(
    /** The whole file. A record that is plain can be read where it stands. */
    readonly bytes: Buffer,
    private readonly table: RecordTable,
    private readonly schema: IfcSchema,
  ) {}

  isPlain(row: number): boolean {
    return ((this.table.columns.filled[row] ?? 0) & REWRITTEN) === 0;
  }

  startOf(row: number): number {
    return this.table.columns.starts[row] ?? 0;
  }

  /** From its "#" to its ";". The row must have an entity. */
  of(row: number): Buffer {
    const { bytes, schema, table } = this;
    const start = this.startOf(row);
    if (this.isPlain(row)) return bytes.subarray(start, recordEnd(bytes, start));
    this.#respeller ??= new Respeller(bytes, vocabularyOf(schema), table.recordKeys);
    return this.#respeller.spell(start).whole;
  }
}
