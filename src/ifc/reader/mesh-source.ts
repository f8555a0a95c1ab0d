import type { IfcAPI } from 'web-ifc';
import { ByteWriter } from '../intake/byte-writer.js';
import { writePrologue } from '../intake/dialect.js';
import type { StepId } from '../values.js';
import { encode, type NewRecord } from './encode.js';
import type { LoadedModel } from './loaded-model.js';
import type { MeshRecords } from './mesh-records.js';
import { webIfc } from './web-ifc-instance.js';

/** What web-ifc meshes in place of some of the file's records. Null leaves a record out. */
export type Substitutes = ReadonlyMap<StepId, NewRecord | null>;

const PIECE_BYTES = 1 << 20;
// The keys of new records lie beyond those of the file's, aliases included.
const FIRST_NEW_KEY = 2_000_000_000;

/** Some of a model's records within web-ifc, which meshes them. It must be closed. */
export class MeshSource {
  /** web-ifc's `modelID`. */
  readonly handle: number;
  readonly #webIfc = webIfc();
  #nextKey = FIRST_NEW_KEY;

  constructor(
    private readonly model: LoadedModel,
    records: MeshRecords,
    substitutes: Substitutes,
  ) {
    const texts = records.texts((id) => substitutes.has(id));
    this.handle = this.#webIfc.open(this.#pieces(texts), records.byteLength);
    for (const [id, record] of substitutes) if (record) this.#write(this.keyOf(id), record);
  }

  get api(): IfcAPI {
    return this.#webIfc.api;
  }

  /** The number under which web-ifc knows a record. */
  keyOf(id: StepId): number {
    return this.model.table.recordKeys.keyOf(id);
  }

  idOf(key: number): StepId {
    return this.model.table.recordKeys.idOf(key);
  }

  close(): void {
    this.#webIfc.close(this.handle);
  }

  *#pieces(texts: Iterable<Buffer>): Generator<Uint8Array, void> {
    const piece = new ByteWriter();
    piece.write(writePrologue(this.model.schema.name));
    for (const text of texts) {
      if (piece.length >= PIECE_BYTES) {
        yield piece.bytes;
        piece.length = 0;
      }
      piece.copy(text, 0, text.length);
    }
    yield piece.bytes;
  }

  #write(key: number, record: NewRecord): number {
    const attributes = encode(this.model.schema, record, (target) =>
      target.kind === 'record' ? this.#write(this.#nextKey++, target) : this.keyOf(target.id),
    );
    this.#webIfc.write(this.handle, key, record.entity, attributes);
    return key;
  }
}
