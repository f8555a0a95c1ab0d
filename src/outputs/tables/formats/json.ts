import type { Row } from '../../../worker/operations/tables.js';
import type { Batch } from '../read.js';
import type { Column } from '../table.js';

/** One top-level array, with every column in every row: some tools go by the first row alone. */
export async function* jsonOf(
  columns: readonly Column[],
  batches: AsyncIterable<Batch>,
): AsyncGenerator<string> {
  // Written by hand, as an object would reorder a column named "1" and swallow "__proto__".
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const objectOf = (row: Row): string =>
    `\n{${keys.map((key, index) => key + JSON.stringify(row[index] ?? null)).join(',')}}`;
  let before = '[';
  for await (const { rows } of batches) {
    if (rows.length === 0) continue;
    yield before + rows.map(objectOf).join(',');
    before = ',';
  }
  yield before === '[' ? '[]\n' : '\n]\n';
}
