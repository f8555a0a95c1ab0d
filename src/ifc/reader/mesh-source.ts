import type { IfcAPI } from 'web-ifc';
import { ByteWriter } from '../intake/byte-writer.js';
import { writePrologue } from '../intake/dialect.js';
import { NO_ENTITY, type RecordTable } from '../intake/record-table.js';
import type { IfcSchema } from '../schema/schema.js';
import type { StepId } from '../values.js';
import { encode, type NewRecord } from './encode.js';
import type { RecordText } from './record-text.js';
import { webIfc } from './web-ifc-instance.js';

const PIECE_BYTES = 1 << 20;
// The keys of new records lie beyond those of the file's, aliases included.
const FIRST_NEW_KEY = 2_000_000_000;

/** A model's records within web-ifc, which meshes them. */
export class MeshSource {
  /** web-ifc's `modelID`. */
  readonly handle: number;
  readonly #webIfc = webIfc();
  readonly #substituted = new Set<StepId>();
  #nextKey = FIRST_NEW_KEY;

  constructor(
    private readonly text: RecordText,
    private readonly table: RecordTable,
    private readonly schema: IfcSchema,
  ) {
    this.handle = this.#webIfc.open(this.#pieces(), text.bytes.length);
  }

  get api(): IfcAPI {
    return this.#webIfc.api;
  }

  substitute(id: StepId, record: NewRecord | null): void {
    if (this.#substituted.has(id)) return;
    this.#substituted.add(id);
    const key = this.table.recordKeys.keyOf(id);
    this.#webIfc.remove(this.handle, key);
    if (record) this.#write(key, record);
  }

  close(): void {
    this.#webIfc.close(this.handle);
  }

  *#pieces(): Generator<Uint8Array, void> {
    const { entities } = this.table.columns;
    const piece = new ByteWriter();
    piece.write(writePrologue(this.schema.name));
    for (let row = 0; row < entities.length; row++) {
      if (entities[row] === NO_ENTITY) continue;
      if (piece.length >= PIECE_BYTES) {
        yield piece.bytes;
        piece.length = 0;
      }
      const record = this.text.of(row);
      piece.copy(record, 0, record.length);
    }
    yield piece.bytes;
  }

  #write(key: number, record: NewRecord): number {
    const attributes = encode(this.schema, record, (target) =>
      target.kind === 'record'
        ? this.#write(this.#nextKey++, target)
        : this.table.recordKeys.keyOf(target.id),
    );
    this.#webIfc.write(this.handle, key, record.entity, attributes);
    return key;
  }
}
