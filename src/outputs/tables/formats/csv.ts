import { stringify, type Options } from 'csv-stringify/sync';
import { BoundedMap } from '../../../common/bounded-map.js';
import type { Cell, Row } from '../../../worker/operations/tables.js';
import type { Dialect } from '../../parameters.js';
import type { Batch } from '../read.js';
import type { Column } from '../table.js';

/** Without it, Excel reads UTF-8 in the machine's code page. */
const BYTE_ORDER_MARK = '\ufeff';
const MAX_KEPT_TEXTS = 5000;

/** Text that is sure to need no escaping, as a GlobalId. */
const PLAIN = /^\w[\w $.:-]*$/;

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
  const linesOf = lineWriter(columns, dialect);
  // It goes out with the first rows, so that an error in those is still in time for a status.
  let header = BYTE_ORDER_MARK + linesOf([columns.map(({ name }) => name)]);
  for await (const { rows } of batches) {
    yield header + linesOf(rows);
    header = '';
  }
  if (header) yield header;
}

function lineWriter(
  columns: readonly Column[],
  dialect: Dialect,
): (rows: readonly Row[]) => string {
  const isEuropean = dialect === 'european';
  const separator = isEuropean ? ';' : ',';
  // CSV has no types, so a number in a text column is written as any other number is.
  const text = columns.findIndex(({ spells }) => spells !== undefined);
  const number = columns.findIndex(({ name }) => name === columns[text]?.spells);
  // Most texts come again and again, and escaping each anew would take most of a table's time.
  const escaped = new BoundedMap<string, string>(MAX_KEPT_TEXTS);

  function fieldOf(cell: Cell): string {
    if (cell === null) return '';
    if (typeof cell !== 'string') return isEuropean ? String(cell).replace('.', ',') : String(cell);
    return (
      escaped.get(cell) ?? escaped.set(cell, PLAIN.test(cell) ? cell : stringify([[cell]], TEXT))
    );
  }

  return (rows) => {
    // A cell is often the same as the one above it, and its field is then left as it is.
    const [above, fields]: [Cell[], string[]] = [[], []];
    const lines = rows.map((row) => {
      for (let column = 0; column < row.length; column++) {
        const isNumber = column === text && typeof row[number] === 'number';
        const cell = row[isNumber ? number : column] ?? null;
        if (cell !== above[column]) fields[column] = fieldOf((above[column] = cell));
      }
      return fields.join(separator);
    });
    return [...lines, ''].join('\r\n');
  };
}
