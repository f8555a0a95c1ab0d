/**
 * Plain records that were scanned ahead of their turn. What the quick path finds depends on nothing
 * but where it starts, so a guess at the starts does no harm: a wrong one is never asked for.
 */
import { HASH } from './ascii.js';
import { NOT_PLAIN, PlainRecordScanner } from './plain-record.js';
import { References } from './references.js';
import type { Vocabulary } from './vocabulary.js';

const FIELDS = 12;
// No record is shorter.
const MIN_RECORD_BYTES = 8;

/** The plain records that start in one part of the text. */
export interface Chunk {
  readonly start: number;
  readonly end: number;
  /** So many numbers for each record as `FIELDS` says. */
  readonly records: Int32Array;
  readonly targets: Uint32Array;
  readonly attributes: Uint8Array;
}

export class ChunkScanner {
  readonly #references = new References(0);
  readonly #plain: PlainRecordScanner;
  #records = new Int32Array(0);

  constructor(
    private readonly bytes: Buffer,
    vocabulary: Vocabulary,
    maxDepth: number,
  ) {
    this.#plain = new PlainRecordScanner(bytes, vocabulary, this.#references, maxDepth);
  }

  scan(start: number, end: number): Chunk {
    const { bytes } = this;
    const [plain, references] = [this.#plain, this.#references];
    const room = FIELDS * Math.ceil((end - start) / MIN_RECORD_BYTES);
    if (this.#records.length < room) this.#records = new Int32Array(room);
    const records = this.#records;
    let length = (references.count = 0);
    for (let at = start; at < end;) {
      const after = bytes[at] === HASH ? plain.scan(at) : NOT_PLAIN;
      if (after === NOT_PLAIN) {
        at++;
        continue;
      }
      records[length++] = at;
      records[length++] = after;
      records[length++] = plain.key;
      records[length++] = plain.entity;
      records[length++] = plain.attributeCount;
      records[length++] = plain.unset;
      records[length++] = plain.empty;
      records[length++] = plain.flags;
      records[length++] = plain.lineEnds;
      records[length++] = plain.firstStart;
      records[length++] = plain.firstEnd;
      records[length++] = references.count;
      at = after;
    }
    const { targets, attributes } = references.columns;
    return {
      start,
      end,
      records: records.slice(0, length),
      targets: targets.slice(),
      attributes: attributes.slice(),
    };
  }
}

/** The chunk that holds a position; an empty one if it is not ready. The positions ascend. */
export type ChunkSource = (position: number) => Chunk;

export function emptyChunk(start: number, end: number): Chunk {
  const [records, targets, attributes] = [new Int32Array(), new Uint32Array(), new Uint8Array()];
  return { start, end, records, targets, attributes };
}

/** Plays chunks back, in place of the quick path. */
export class ChunkReader {
  #chunk = emptyChunk(0, 0);
  #at = 0;

  constructor(
    private readonly chunkAt: ChunkSource,
    private readonly plain: PlainRecordScanner,
    private readonly references: References,
  ) {}

  /** Does what `plain.scan` does, and calls that if no chunk has the record. */
  scan(start: number): number {
    if (start >= this.#chunk.end) [this.#chunk, this.#at] = [this.chunkAt(start), 0];
    const { plain, references } = this;
    const { records, targets, attributes } = this.#chunk;
    while (this.#at < records.length && (records[this.#at] ?? 0) < start) this.#at += FIELDS;
    let at = this.#at;
    if (at === records.length || records[at] !== start) return plain.scan(start);
    const first = at === 0 ? 0 : (records[at - 1] ?? 0);
    const end = records[++at] ?? 0;
    plain.key = records[++at] ?? 0;
    plain.entity = records[++at] ?? 0;
    plain.attributeCount = records[++at] ?? 0;
    plain.unset = records[++at] ?? 0;
    plain.empty = records[++at] ?? 0;
    plain.flags = records[++at] ?? 0;
    plain.lineEnds = records[++at] ?? 0;
    plain.firstStart = records[++at] ?? 0;
    plain.firstEnd = records[++at] ?? 0;
    for (let each = first, last = records[at + 1] ?? 0; each < last; each++)
      references.add(targets[each] ?? 0, attributes[each] ?? 0);
    return end;
  }
}
