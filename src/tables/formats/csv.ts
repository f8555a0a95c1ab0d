import { stringify, type Options } from 'csv-stringify/sync';
import type { Dialect } from '../parameters.js';
import type { Batch } from '../read.js';
import type { Cell, Column, Row } from '../table.js';

/** Without it, Excel reads UTF-8 in the machine's code page. */
const BYTE_ORDER_MARK = '\ufeff';

export async function* csvOf(
  columns: readonly Column[],
  batches: AsyncIterable<Pick<Batch, 'rows'>>,
  dialect: Dialect = 'standard',
): AsyncGenerator<string> {
  const options = optionsOf(dialect);
  const withNumbers = numberRestorer(columns);
  // It goes out with the first rows, so that an error in those is still in time for a status.
  let header = BYTE_ORDER_MARK + stringify([columns.map(({ name }) => name)], options);
  for await (const { rows } of batches) {
    yield header + stringify(rows.map(withNumbers), options);
    header = '';
  }
  if (header) yield header;
}

function optionsOf(dialect: Dialect): Options {
  const isEuropean = dialect === 'european';
  return {
    delimiter: isEuropean ? ';' : ',',
    record_delimiter: 'windows',
    // Empty text is quoted, to differ from null; and text that the other dialect would split.
    quoted_match: /[,;\t\r\n]|^$/,
    escape_formulas: true,
    cast: {
      boolean: String,
      number: isEuropean ? (value) => String(value).replace('.', ',') : String,
    },
  };
}

/** CSV has no types, so a number in a text column is written as any other number is. */
function numberRestorer(columns: readonly Column[]): (row: Row) => Row {
  const text = columns.findIndex(({ spells }) => spells !== undefined);
  const number = columns.findIndex(({ name }) => name === columns[text]?.spells);
  return (row) => {
    const value: Cell = text < 0 ? null : (row[number] ?? null);
    return value === null ? row : row.with(text, value);
  };
}
