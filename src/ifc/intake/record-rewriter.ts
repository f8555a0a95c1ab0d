/** The slow path of the scan: a record in any spelling, or what can be saved of a broken one. */
import { CLOSE, COMMA, EQUALS, OPEN, SEMICOLON } from './ascii.js';
import { excerpt, quotedExcerpt } from './diagnostics.js';
import { Lexer, SyntaxFault } from './lexer.js';
import { NO_ENTITY, REWRITTEN } from './record-table.js';
import { resumeAfter } from './resume.js';
import { attributeBit, type ScannedRecord } from './table-builder.js';
import {
  recordNumberOf,
  ValueRewriter,
  type Problem,
  type RewriteContext,
} from './value-rewriter.js';

export interface RewrittenRecord extends ScannedRecord {
  /** Where reading goes on. */
  end: number;
  /** How far reading got before it failed. */
  reached: number;
  problems: Problem[];
  /** Whether the attributes after `attributeCount` could not be read. */
  isPartial: boolean;
  /** Where its first attribute starts and ends in the output. */
  firstStart: number;
  firstEnd: number;
}

interface Attempt {
  readonly record: RewrittenRecord;
  readonly fault?: SyntaxFault;
}

/**
 * Writes the record at `start` to the output, unless its entity is unknown, and adds its references
 * to the table. Throws a SyntaxFault if not even its number can be read.
 */
export function rewriteRecord(
  context: RewriteContext,
  start: number,
  line: number,
): RewrittenRecord {
  const { bytes, output, table, vocabulary } = context;
  const [length, references] = [output.length, table.references.count];
  const attempt = (text: Buffer, lenientQuotes: boolean): Attempt => {
    [output.length, table.references.count] = [length, references];
    return readRecord(new Lexer(text, start, lenientQuotes), line, context);
  };
  const first = attempt(bytes, false);
  if (!first.fault) return first.record;

  // The record is broken, so nothing that belongs to the next one may be taken for its own.
  const own = bytes.subarray(0, resumeAfter(bytes, start));
  const malformed = (record: RewrittenRecord, clause: string): RewrittenRecord => ({
    ...record,
    end: own.length,
    reached: first.record.reached,
    problems: [{ code: 'MALFORMED_RECORD', clause }, ...record.problems],
  });
  const lenient = attempt(own, true);
  const names = vocabulary.entities[lenient.record.entity]?.attributeNames;
  const { record, fault } = attempt(own, false);
  if (record.isPartial && !lenient.fault && lenient.record.attributeCount === names?.length) {
    const mended = attempt(own, true).record;
    const slip = own.includes("\\S\\''", start) ? 'is doubled after \\S\\' : 'is not doubled';
    return { ...malformed(mended, `has an apostrophe that ${slip}`), end: mended.end };
  }
  const lost = record.isPartial ? names?.[record.attributeCount] : undefined;
  const outcome = lost ? `. Its attributes from ${lost} on are read as unset` : '';
  const cause = first.fault.message.includes('not closed') ? first.fault : (fault ?? first.fault);
  return malformed(record, `is malformed: ${cause.message}${outcome}`);
}

function readRecord(lexer: Lexer, line: number, context: RewriteContext): Attempt {
  const { output, table, vocabulary } = context;
  const word = lexer.word();
  const id = recordNumberOf(word);
  if (id === undefined)
    throw new SyntaxFault(`${quotedExcerpt(word)} is not a valid record number`);
  lexer.expect(EQUALS);
  const values = new ValueRewriter(lexer, context, line);
  const record: RewrittenRecord = {
    key: table.recordKeys.assign(id),
    entity: NO_ENTITY,
    attributeCount: 0,
    unset: 0,
    empty: 0,
    flags: REWRITTEN,
    end: 0,
    reached: 0,
    problems: values.problems,
    isPartial: true,
    firstStart: 0,
    firstEnd: 0,
  };
  const nothing = { length: output.length, references: table.references.count };
  // All up to here is sound, and is kept if the rest is not.
  let sound = nothing;
  const markSound = (): void => {
    sound = { length: output.length, references: table.references.count };
  };
  let fault: SyntaxFault | undefined;
  let name = '';
  try {
    name = lexer.word().toUpperCase();
    const meaning = vocabulary.meaningOf(name);
    if (meaning >= 0) record.entity = meaning;
    output.write(`#${record.key}=${name}(`);
    markSound();
    if (name === '') name = readEntityList(lexer, values);
    else readAttributes(lexer, values, record, context, markSound);
    record.isPartial = false;
    lexer.expect(SEMICOLON);
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    fault = error;
  }
  const isKnown = record.entity !== NO_ENTITY;
  ({ length: output.length, references: table.references.count } = isKnown ? sound : nothing);
  if (isKnown) output.write(');');
  else {
    const clause = `has the unknown entity type ${excerpt(name)}, which ${vocabulary.schema.name} does not define`;
    record.problems = name === '' ? [] : [{ code: 'UNKNOWN_ENTITY', clause }];
  }
  record.end = lexer.position;
  record.reached = Math.max(lexer.position, lexer.reached);
  return { record, fault };
}

function readAttributes(
  lexer: Lexer,
  values: ValueRewriter,
  record: RewrittenRecord,
  { output }: RewriteContext,
  markSound: () => void,
): void {
  lexer.expect(OPEN);
  if (lexer.take(CLOSE)) return;
  for (let attribute = 0; ; attribute++) {
    if (attribute > 0) output.write(',');
    const start = output.length;
    values.attribute = attribute;
    const isSet = values.value(1);
    const next = lexer.peek();
    // An attribute that ends at the semicolon lacks only the record's closing bracket.
    if (next === COMMA || next === CLOSE || next === SEMICOLON) {
      if (!isSet) record.unset |= attributeBit(attribute);
      else if (output.holds('$', start) || output.holds('()', start)) {
        record.empty |= attributeBit(attribute);
      }
      if (attribute === 0) [record.firstStart, record.firstEnd] = [start, output.length];
      record.attributeCount++;
      markSound();
    }
    if (lexer.take(CLOSE)) return;
    if (!lexer.take(COMMA)) throw lexer.unexpected('"," or ")"');
  }
}

/** `(A(...)B(...))`: an instance of several entities at once, which no IFC schema provides for. */
function readEntityList(lexer: Lexer, values: ValueRewriter): string {
  if (!lexer.take(OPEN)) throw lexer.unexpected('an entity name');
  let names = '';
  do {
    const name = lexer.word().toUpperCase();
    if (name === '' || lexer.peek() !== OPEN) throw lexer.unexpected('an entity');
    values.value(1);
    names = excerpt(names === '' ? name : `${names}+${name}`);
  } while (!lexer.take(CLOSE));
  return `(${names})`;
}
