const WINDOW_BYTES = 1 << 16;
const FIRST_WINDOW_BYTES = 1 << 9;
const OVERLAP_BYTES = 128;

const RECORD = /#\d{1,24}\s{0,32}=/.source;
const SECTION = /(?:ENDSEC|DATA|HEADER|(?:END-)?ISO-10303-21)\s{0,32};/.source;
const HEADER_ENTRY = /FILE_[A-Z]{4,11}\s{0,32}\(/.source;
const AFTER_STATEMENT = /(?<=(?:\);|[\r\n])[ \t]{0,64})/.source;

/**
 * Where a statement starts, judged without knowing what is inside a string: a record, a keyword or
 * a comment after a line break or a `);`, or an IFC record anywhere.
 */
const STATEMENT = new RegExp(
  `${AFTER_STATEMENT}(?:${RECORD}|${SECTION}|${HEADER_ENTRY}|/\\*)|${RECORD}\\s{0,32}IFC`,
  'gi',
);

/** Where reading can go on after the broken statement at `start`; the end of the file if nowhere. */
export function resumeAfter(bytes: Buffer, start: number): number {
  let size = FIRST_WINDOW_BYTES;
  for (let from = start + 1; from < bytes.length; from += size, size = WINDOW_BYTES) {
    const windowStart = Math.max(start, from - OVERLAP_BYTES);
    const window = bytes.toString('latin1', windowStart, from + size + OVERLAP_BYTES);
    STATEMENT.lastIndex = from - windowStart;
    const match = STATEMENT.exec(window);
    if (match) return windowStart + match.index;
  }
  return bytes.length;
}
