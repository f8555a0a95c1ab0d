import { UserError } from '../../common/errors.js';
import { HASH } from './ascii.js';
import { ByteWriter } from './byte-writer.js';
import { ChunkReader, type ChunkSource } from './chunk-scan.js';
import { GlobalIds } from './global-ids.js';
import { countLineEnds, END, Lexer, SyntaxFault } from './lexer.js';

import { NOT_PLAIN, PlainRecordScanner } from './plain-record.js';
import { reportAttributes, reportProblems } from './record-checks.js';
import { rewriteRecord } from './record-rewriter.js';
import { resumeAfter } from './resume.js';
import type { ScanContext } from './scan-context.js';
import { Sections } from './sections.js';
import { TableBuilder, type ScannedRecord } from './table-builder.js';
import type { RewriteContext } from './value-rewriter.js';

// A broken record can send the lexer far ahead. Without a bound, many of them would take for ever.
const MAX_REREADS = 8;
const FREE_REREAD_BYTES = 1 << 26;

/** One pass over the records, which indexes them and reports their faults. */
export class DataScan {
  readonly table: TableBuilder;
  readonly globalIds = new GlobalIds();

  readonly #plain: PlainRecordScanner;
  readonly #chunks: ChunkReader;
  readonly #sections: Sections;
  readonly #rewriting: RewriteContext;
  #line = 1;
  #malformed = 0;
  #reread = 0;

  constructor(
    private readonly context: ScanContext,
    chunkAt: ChunkSource,
  ) {
    const { bytes, vocabulary, limits, diagnostics } = context;
    this.table = new TableBuilder(bytes.length);
    const { references } = this.table;
    this.#plain = new PlainRecordScanner(bytes, vocabulary, references, limits.maxNestingDepth);
    this.#chunks = new ChunkReader(chunkAt, this.#plain, references);
    this.#sections = new Sections(diagnostics);
    this.#rewriting = { ...context, table: this.table, output: new ByteWriter() };
  }

  run(start: number): void {
    const { bytes } = this.context;
    this.#line += countLineEnds(bytes, 0, start);
    let lastLine = this.#line;
    for (let at = start; at < bytes.length;) {
      const byte = bytes[at];
      if (byte === 10 || byte === 13 || byte === 32 || byte === 9) {
        at++;
        if (byte === 10 || (byte === 13 && bytes[at] !== 10)) this.#line++;
        continue;
      }
      lastLine = this.#line;
      const end = byte === HASH ? this.#plainRecord(at) : NOT_PLAIN;
      at = end === NOT_PLAIN ? this.#otherStatement(at) : end;
    }
    this.#sections.finish(lastLine);
  }

  #plainRecord(start: number): number {
    const plain = this.#plain;
    const end = this.#chunks.scan(start);
    if (end === NOT_PLAIN) return end;
    if (this.#addRecord(plain, start, true)) {
      const row = this.table.rowCount - 1;
      this.globalIds.add(row, this.context.bytes, plain.firstStart, plain.firstEnd);
    }

    this.#line += plain.lineEnds;

    return end;
  }

  #otherStatement(start: number): number {
    const { bytes, diagnostics } = this.context;
    const lexer = new Lexer(bytes, start);
    let end: number;
    try {
      end = this.#read(lexer, start);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      end = resumeAfter(bytes, start);
      const id = /^#(\d{1,15})(?!\d)/.exec(bytes.toString('latin1', start, start + 17))?.[1];
      diagnostics.report(
        id === undefined ? 'MALFORMED_FILE' : 'MALFORMED_RECORD',
        this.#line,
        id === undefined ? null : Number(id),
        () => `${id === undefined ? 'Text' : `#${id}`} is skipped: ${fault.message}.`,
      );
      this.#countDamage(lexer.reached - end);
    }
    this.#line += countLineEnds(bytes, start, end);
    return end;
  }

  #read(lexer: Lexer, start: number): number {
    const next = lexer.peek();
    // After comments and odd spaces, the next record may well be plain.
    if (next === END || lexer.position > start) return lexer.position;
    if (next !== HASH) {
      this.#sections.readKeyword(lexer, this.#line);
      return lexer.position;
    }
    const { table, output } = this.#rewriting;
    output.length = 0;
    const record = rewriteRecord(this.#rewriting, start, this.#line);
    if (record.problems.length > 0) {
      reportProblems(this.context, record, table.recordKeys.idOf(record.key), this.#line);
      if (record.problems[0]?.code === 'MALFORMED_RECORD') {
        this.#countDamage(record.reached - record.end);
      }
    }
    if (this.#addRecord(record, start, !record.isPartial)) {
      this.globalIds.add(table.rowCount - 1, output.bytes, record.firstStart, record.firstEnd);
    }
    return record.end;
  }

  /** Returns whether the record has a GlobalId. */
  #addRecord(record: ScannedRecord, start: number, isWhole: boolean): boolean {
    const { vocabulary, limits, diagnostics } = this.context;
    const { table } = this;
    const line = this.#line;
    if (table.rowCount === limits.maxRecords) {
      const message = `The file is too large: it has more than the limit of ${limits.maxRecords} records.`;
      throw new UserError('FILE_TOO_LARGE', message);
    }
    this.#sections.sawRecord(line);
    table.addRecord(record, line, start);
    const rules = vocabulary.entities[record.entity];
    if (!rules) return false;
    const isSound =
      record.attributeCount === rules.attributeNames.length && !(record.unset & rules.mandatory);
    if (isWhole && !isSound) {
      reportAttributes(diagnostics, rules, record, table.recordKeys.idOf(record.key), line);
    }
    return rules.hasGlobalId;
  }

  #countDamage(rereadBytes: number): void {
    const { bytes, limits } = this.context;
    this.#reread += Math.max(0, rereadBytes);
    const budget = MAX_REREADS * bytes.length + FREE_REREAD_BYTES;
    if (++this.#malformed <= limits.maxMalformedRecords && this.#reread <= budget) return;
    throw new UserError(
      'TOO_DAMAGED',
      `The file is too damaged to read: ${this.#malformed} statements are malformed by line ${this.#line}.`,
    );
  }
}
