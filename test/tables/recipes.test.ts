// Each recipe's addresses and columns are taken from its file, so the two cannot drift apart.
import { readFileSync } from 'node:fs';
import { DefaultSettings, TaskUtils } from '@microsoft/powerquery-parser';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { sampleText } from '../support/files.js';
import { serveFiles, startServer } from '../support/server.js';
import { duckdb, get, saved, SURFACE } from './support.js';

const server = await startServer();
const recipe = (name: string) => readFileSync(packagePath(`examples/bi/${name}`), 'utf8');
const ADDRESS = 'http://127.0.0.1:4000/';
const expected = await server.data(`{
  failing: elements(first: 1000, where: { failing: "${SURFACE}" }) { nodes { globalId name } }
  total: conformanceSummary(template: "${SURFACE}") { passRate }
  storeys: conformanceSummary(template: "${SURFACE}", groupBy: [STOREY]) { group: storey failed invalid missing }
  entities: conformanceSummary(template: "${SURFACE}", groupBy: [IFC_TYPE]) { group: ifcType failed invalid missing }
  areas: totals(of: { name: "NetSideArea" }, groupBy: [STOREY], where: { ifcTypes: ["IfcWall"], failing: "${SURFACE}" }) {
    storey count sum withoutValue }
}`);

describe('Power Query', () => {
  const parses = async (text: string) =>
    TaskUtils.isParseStageOk(await TaskUtils.tryLexParse(DefaultSettings, text));
  const pairsIn = (text: string) =>
    [...text.matchAll(/(\w+)\]? = "([^"]*)"/g)].map((m) => m.slice(1));

  it.each(['failing-elements.pq', 'odata-feed.pq'])('parses %s', async (name) => {
    expect(await parses(recipe(name))).toBe(true);
    expect(await parses(recipe(name).replace('),', ')'))).toBe(false);
  });

  it('reads the failing elements as JSON, with the columns that it types', async () => {
    const text = recipe('failing-elements.pq');
    const [, path] = /RelativePath = "(.*)"/.exec(text)!;
    const query = Object.fromEntries(pairsIn(/Query = \[(.*)\]/.exec(text)![1]));
    const rows = await (await get(server, path, query)).json();
    expect(rows).toMatchObject(expected.failing.nodes);
    const [, named] = /Table\.FromRecords\(\s*Rows,\s*\{([^}]*)\}/.exec(text)!;
    expect(JSON.parse(`[${named}]`)).toEqual(Object.keys(rows[0]));
    const basement = await serveFiles({
      'a.ifc': sampleText().replace("'Level 1'", "'-1 Basement'"),
    });
    expect(await (await get(basement, path, query)).json()).toContainEqual(
      expect.objectContaining({ storey: '-1 Basement' }),
    );
    const { tables } = await (await get(server, 'tables/')).json();
    const { columns } = tables.find(({ urls }) => urls.json.endsWith(path));
    const typed = [...text.matchAll(/\{"(\w+)", (.*?)\}/g)];
    expect(typed).toHaveLength(9);
    for (const [, name, type] of typed) {
      const { type: declared } = columns.find((column) => column.name === name);
      expect(type).toBe({ text: 'type text', integer: 'Int64.Type' }[declared]);
    }
  });

  it('reads them through OData', async () => {
    const text = recipe('odata-feed.pq');
    const root = /OData\.Feed\("(.*?)"/.exec(text)![1].replace(ADDRESS, '');
    const { value: sets } = await (await get(server, root)).json();
    const { url } = sets.find(({ name }) => name === /Name = "(\w+)"/.exec(text)![1]);
    const tests = pairsIn(/each (.*)/.exec(text)![1]).map(
      ([name, value]) => `${name} eq '${value}'`,
    );
    const response = await get(server, root + url, { $filter: tests.join(' and ') });
    expect((await response.json()).value).toMatchObject(expected.failing.nodes);
  });
});

describe('Grafana', () => {
  const { panels, templating } = JSON.parse(recipe('grafana-dashboard.json'));
  const filled = (text: string) =>
    text.replace(
      /\$\{(\w+)\}/g,
      (_, name) => templating.list.find((each) => each.name === name).query,
    );
  const failures = (rows, label: string) =>
    rows
      .filter(({ failed }) => failed > 0)
      .map(({ group, invalid, missing }) => ({
        [label]: group,
        Invalid: invalid,
        Missing: missing,
      }));

  it.each([
    ['Pass rate', [{ 'Pass rate': expected.total[0].passRate }]],
    ['Failures by storey', failures(expected.storeys, 'Storey')],
    ['Failures by entity', failures(expected.entities, 'Entity')],
    [
      'Failing elements',
      expected.failing.nodes.map((n) => ({ GlobalId: n.globalId, Name: n.name })),
    ],
  ])('fills the panel "%s"', async (title, frame) => {
    const [{ url, url_options, columns }] = panels.find((panel) => panel.title === title).targets;
    const query = Object.fromEntries(
      url_options.params.map(({ key, value }) => [key, filled(value)]),
    );
    const rows = await (await get(server, filled(url).replace(ADDRESS, ''), query)).json();
    for (const { selector, type } of columns) expect(typeof rows[0][selector], selector).toBe(type);
    expect(
      rows.map((row) =>
        Object.fromEntries(columns.map(({ selector, text }) => [text, row[selector]])),
      ),
    ).toMatchObject(frame);
  });
});

it('runs the DuckDB recipe', async () => {
  let sql = recipe('duckdb.sql');
  for (const [url] of sql.matchAll(/http:[^']+/g)) {
    sql = sql.replace(url, await saved(await server.request(url.replace(ADDRESS, '')), 'table'));
  }
  expect(expected.areas.length).toBeGreaterThan(1);
  expect((await duckdb(sql)).rows).toEqual(
    expected.areas.map(({ storey, count, sum, withoutValue }) => ({
      storey,
      walls: count,
      squareMetres: sum === null ? null : expect.closeTo(sum, 6),
      withoutArea: withoutValue,
    })),
  );
});
