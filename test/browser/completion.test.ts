import { afterAll, expect, it } from 'vitest';
import { launchBrowser, openPage } from '../support/browser.js';
import { PATIENT } from '../support/raw-http.js';
import { startServer } from '../support/server.js';

const browser = await launchBrowser();
afterAll(() => browser.close());
const server = await startServer();

async function open(query: string) {
  const { page, problems } = await openPage(browser);
  await page.goto(`${server.url}graphql?${new URLSearchParams({ query })}`);
  await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
  await page.locator('.graphiql-doc-explorer-type-name').first().waitFor(PATIENT);
  return { page, problems };
}

it('lists the friendly layer first in the documentation', async () => {
  const { page, problems } = await open('query Docs { __typename }');
  const names = await page.locator('.graphiql-doc-explorer-type-name').allTextContents();
  const firstEntity = names.findIndex((name) => name.startsWith('Ifc') && name !== 'IfcEntity');
  expect(names.slice(0, firstEntity)).toEqual(
    expect.arrayContaining(['Query', 'Model', 'Element', 'Conformance']),
  );
  expect(names.slice(firstEntity).filter((name) => !name.startsWith('Ifc'))).toEqual([]);
  expect(problems).toEqual([]);
});

it('completes friendly fields, entities and their attributes', async () => {
  const { page, problems } = await open('query Typed { elements { nodes {\n\n} } }');
  await page.locator('.graphiql-query-editor .view-line').nth(1).click();
  const suggestions = page.locator('.suggest-widget.visible .monaco-list-row .label-name');

  async function complete(typed: string, word: string) {
    await page.keyboard.insertText(typed);
    await expect
      .poll(async () => {
        if (!(await suggestions.first().isVisible())) await page.keyboard.press('Control+Space');
        return suggestions.allTextContents();
      }, PATIENT)
      .toContain(word);
    await page.keyboard.press('Escape');
    await page.keyboard.insertText(word.slice(typed.match(/\w*$/)![0].length));
  }

  await complete('globa', 'globalId');
  await complete(' ifc { ... on IfcWallSt', 'IfcWallStandardCase');
  await complete(' { predef', 'predefinedType');
  expect(problems).toEqual([]);
});
