import { stringify, type Options } from 'csv-stringify/sync';
import type { Cell, Row } from '../../../worker/operations/tables.js';
import type { Dialect } from '../../parameters.js';
import type { Batch } from '../read.js';
import type { Column } from '../table.js';

/** Without it, Excel reads UTF-8 in the machine's code page. */
const BYTE_ORDER_MARK = '\ufeff';
const MAX_KEPT_TEXTS = 5000;

const TEXT: Options = {
  eof: false,
  escape_formulas: true,
  // Empty text is quoted, to differ from null; and so is all that either dialect would split.
  quoted_match: /[,;\t\r\n]|^$/,
};

export async function* csvOf(
  columns: readonly Column[],
  batches: AsyncIterable<Pick<Batch, 'rows'>>,
  dialect: Dialect = 'standard',
): AsyncGenerator<string> {
  const lineOf = lineWriter(dialect);
  const withNumbers = numberRestorer(columns);
  // It goes out with the first rows, so that an error in those is still in time for a status.
  let header = BYTE_ORDER_MARK + lineOf(columns.map(({ name }) => name));
  for await (const { rows } of batches) {
    yield header + rows.map((row) => lineOf(withNumbers(row))).join('');
    header = '';
  }
  if (header) yield header;
}

function lineWriter(dialect: Dialect): (row: Row) => string {
  const isEuropean = dialect === 'european';
  // Most texts come again and again, and escaping each anew would take most of a table's time.
  const escaped = new Map<string, string>();

  function fieldOf(cell: Cell): string {
    if (cell === null) return '';
    if (typeof cell !== 'string') return isEuropean ? String(cell).replace('.', ',') : String(cell);
    let field = escaped.get(cell);
    if (field === undefined) {
      if (escaped.size === MAX_KEPT_TEXTS) escaped.clear();
      escaped.set(cell, (field = stringify([[cell]], TEXT)));
    }
    return field;
  }

  return (row) => `${row.map(fieldOf).join(isEuropean ? ';' : ',')}\r\n`;
}

/** CSV has no types, so a number in a text column is written as any other number is. */
function numberRestorer(columns: readonly Column[]): (row: Row) => Row {
  const text = columns.findIndex(({ spells }) => spells !== undefined);
  if (text < 0) return (row) => row;
  const number = columns.findIndex(({ name }) => name === columns[text]?.spells);
  return (row) => (typeof row[number] === 'number' ? row.with(text, row[number]) : row);
}
