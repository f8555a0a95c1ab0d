// Small files that once got a wrong answer, through the running server. The answers are
// model-labelled. Their meshes are held by test/geometry/answers.test.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { serveCli } from '../support/cli.js';

const FOLDER = packagePath('test/fixtures/answers');
const entries = JSON.parse(readFileSync(join(FOLDER, 'expected.json'), 'utf8'));

const serve = ({ file, templates, flags = [] }) =>
  serveCli([file, ...(templates ? ['--templates', templates] : []), ...flags], { cwd: FOLDER });

it.each(entries.filter(({ query }) => query))('$file: $why', async (entry) => {
  const server = await serve(entry);
  expect(await server.data(entry.query)).toEqual(entry.data);
});

it.each(entries.filter(({ table }) => table))('$file, as a table: $why', async (entry) => {
  const rows = await (await (await serve(entry)).request(entry.table)).json();
  const column = new URLSearchParams(entry.table.split('?')[1]).get('property')!;
  if (entry.rows) expect(rows).toMatchObject(entry.rows);
  else expect(new Set(rows.map((row) => row[column])).size).toBe(entry.distinct);
});
