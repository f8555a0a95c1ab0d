import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { start } from '../support/cli.js';
import { clientOf } from '../support/client.js';
import { startServer } from '../support/server.js';
import { readCsv, SURFACE } from '../tables/support.js';

it('runs the pandas recipe against a server with a token', async () => {
  const token = 'a-long-enough-secret';
  const { url } = await startServer({ token });
  const { rows } = await clientOf(url, { authorization: `Bearer ${token}` }).data(
    `{ rows: conformanceSummary(template: "${SURFACE}", groupBy: [STOREY]) { storey INVALID: invalid MISSING: missing } }`,
  );
  const expected = rows.flatMap((row) =>
    ['INVALID', 'MISSING']
      .filter((reason) => row[reason] > 0)
      .map((reason) => ({ storey: row.storey ?? '(none)', reason, elements: String(row[reason]) })),
  );
  // Debian's own Python, which is the one that sees python3-pandas.
  const { code, stdout, stderr } = await start(
    '/usr/bin/python3',
    [packagePath('examples/bi/failures_by_storey.py'), url],
    { env: { IFC_GRAPHQL_TOKEN: token, no_proxy: '127.0.0.1' } },
  ).ended;
  expect(code, stderr).toBe(0);
  expect(new Set(readCsv(stdout))).toEqual(new Set(expected));
});
