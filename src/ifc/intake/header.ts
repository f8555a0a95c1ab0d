import { UserError } from '../../common/errors.js';
import type { Header } from '../model.js';
import type { SchemaName } from '../schema/schema.js';
import { CLOSE, COMMA, DOLLAR, HASH, OPEN, QUOTE, SEMICOLON, STAR } from './ascii.js';
import { checkCodePage } from './code-page-check.js';
import { excerpt, type Diagnostics } from './diagnostics.js';
import { countLineEnds, END, Lexer, SyntaxFault } from './lexer.js';
import { notStep } from './other-formats.js';
import { resumeAfter } from './resume.js';
import { chooseSchema } from './schema-identifier.js';
import { decodeString } from './strings.js';

const MAX_HEADER_FAULTS = 20;
const MAX_STRINGS_PER_FIELD = 1000;
const ENTRIES = ['FILE_DESCRIPTION', 'FILE_NAME', 'FILE_SCHEMA'];

/** The strings of each field that are not empty, however the field brackets them. */
type Fields = readonly (readonly string[])[];

export interface HeaderSection {
  readonly header: Header;
  readonly schema: SchemaName;
  /** Where the data starts. */
  readonly end: number;
}

export function readHeader(bytes: Buffer, diagnostics: Diagnostics): HeaderSection {
  checkStart(bytes);
  const lineAt = (position: number): number => 1 + countLineEnds(bytes, 0, position);
  const entries = new Map<string, Fields>();
  let schemaStart = 0;
  const lexer = new Lexer(bytes);
  for (let faults = 0; ;) {
    let start = lexer.position;
    try {
      const next = lexer.peek();
      start = lexer.position;
      if (next === END) {
        throw new UserError('FILE_TRUNCATED', 'The file is cut short: it ends before its data.');
      }
      const keyword = lexer.word().toUpperCase();
      // Line breaks mean nothing, so a keyword that lacks its semicolon runs into the next.
      if (next === HASH || /^(?:ENDSEC)?DATA|^END-ISO-10303-21$/.test(keyword)) {
        lexer.position = start;
        break;
      }
      if (keyword === '' && next !== SEMICOLON) throw lexer.unexpected('a keyword');
      const fields = lexer.peek() === OPEN ? readEntry(lexer) : [];
      const name = ENTRIES.find((entry) => keyword.endsWith(entry));
      if (name === 'FILE_SCHEMA') schemaStart ||= start;
      if (name && !entries.has(name)) {
        entries.set(name, fields);
        const [line, written] = [lineAt(start), bytes.toString('latin1', start, lexer.position)];
        for (const [piece] of written.matchAll(/[^']+/g)) checkCodePage(diagnostics, piece, line);
      }
      lexer.take(SEMICOLON);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      const message = `The header is malformed: ${fault.message}.`;
      if (++faults > MAX_HEADER_FAULTS) throw new UserError('TOO_DAMAGED', message);
      diagnostics.report('MALFORMED_FILE', lineAt(start), null, () => message);
      lexer.position = resumeAfter(bytes, start);
    }
  }
  const { identifier, name, exact } = chooseSchema(entries.get('FILE_SCHEMA')?.flat() ?? []);
  if (!exact) {
    const message = `The schema ${excerpt(identifier)} is read as its nearest neighbour, ${name}.`;
    diagnostics.report('SCHEMA_APPROXIMATED', lineAt(schemaStart), null, () => message);
  }
  return { header: headerOf(entries, identifier), schema: name, end: lexer.position };
}

function checkStart(bytes: Buffer): void {
  const lexer = new Lexer(bytes);
  let keyword: string;
  let atEnd: boolean;
  try {
    keyword = lexer.word().toUpperCase();
    atEnd = lexer.position === bytes.length;
  } catch (fault) {
    throw fault instanceof SyntaxFault ? notStep(bytes) : fault;
  }
  if (keyword === '' && atEnd && bytes[0] === 0) throw notStep(bytes);
  if (keyword === '' && atEnd) throw new UserError('FILE_EMPTY', 'The file is empty.');
  const cutShort = atEnd && 'ISO-10303-21'.startsWith(keyword);
  if (!cutShort && !/^(?:ISO-10303-21|HEADER$)/.test(keyword)) throw notStep(bytes);
}

/** Names and paths are often pasted into a header unescaped, so a second attempt allows for that. */
function readEntry(lexer: Lexer): Fields {
  const start = lexer.position;
  try {
    return readFields(lexer);
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const lenient = new Lexer(
      lexer.bytes.subarray(0, resumeAfter(lexer.bytes, start)),
      start,
      true,
    );
    const fields = readFields(lenient);
    lexer.position = lenient.position;
    return fields;
  }
}

export function readFields(lexer: Lexer): Fields {
  let field: string[] = [];
  const fields = [field];
  lexer.expect(OPEN);
  for (let depth = 1; depth > 0;) {
    if (lexer.take(OPEN)) depth++;
    else if (lexer.take(CLOSE)) depth--;
    else if (lexer.take(COMMA)) {
      if (depth === 1 && fields.length < MAX_STRINGS_PER_FIELD) fields.push((field = []));
    } else {
      if (lexer.peek() === QUOTE) {
        const { text } = decodeString(lexer.string());
        if (text !== '' && field.length < MAX_STRINGS_PER_FIELD) field.push(text);
      } else if (!lexer.take(DOLLAR) && !lexer.take(STAR) && lexer.word() === '') {
        throw lexer.unexpected('a value');
      }
      if (![COMMA, CLOSE, OPEN].includes(lexer.peek())) throw lexer.unexpected('"," or ")"');
    }
  }
  return fields;
}

function headerOf(entries: ReadonlyMap<string, Fields>, schemaIdentifier: string): Header {
  const description = entries.get('FILE_DESCRIPTION')?.[0] ?? [];
  const [name, timeStamp, authors, organizations, preprocessor, system, authorization] =
    entries.get('FILE_NAME') ?? [];
  const view = /ViewDefinition\s*\[([^[\]]*)\]/i.exec(description.join(', '))?.[1]?.trim();
  return {
    description,
    viewDefinition: view || null,
    name: name?.[0] ?? null,
    timeStamp: timeStamp?.[0] ?? null,
    authors: authors ?? [],
    organizations: organizations ?? [],
    preprocessorVersion: preprocessor?.[0] ?? null,
    originatingSystem: system?.[0] ?? null,
    authorization: authorization?.[0] ?? null,
    schemaIdentifier,
  };
}
