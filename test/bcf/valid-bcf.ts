import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { validateXML } from 'xmllint-wasm';
import { referencePath } from '../support/reference-data.js';

export async function expectValid(files: ReadonlyMap<string, string>) {
  const schemas = { '.version': 'version.xsd', '.bcf': 'markup.xsd', '.bcfv': 'visinfo.xsd' };
  for (const [extension, xsd] of Object.entries(schemas)) {
    const xml = [...files]
      .filter(([name]) => name.endsWith(extension))
      .map(([name, contents]) => ({ fileName: name.replace('/', '-'), contents }));
    const schema = readFileSync(referencePath('spec/bcf-2.1', xsd), 'utf8');
    expect(xml).not.toEqual([]);
    expect(await validateXML({ xml, schema })).toMatchObject({ valid: true, errors: [] });
  }
}
