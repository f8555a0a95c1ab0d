import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import type { IfcModel } from '../../src/ifc/model.js';
import { isList, type Value } from '../../src/ifc/values.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { findingsOf, open, recordsOf } from '../ifc/intake/support.js';

const TOKEN = /'(?:[^']|'')*'|[^\s(),']+|[()]/g;

/** A value as the tokens that a file would have, with strings that need decoding left out. */
function tokensOf(value: Value): unknown[] {
  if (value === null) return ['$'];
  if (typeof value === 'string')
    return [/^[ -[\]-~]*$/.test(value) ? `'${value.replaceAll("'", "''")}'` : 'escaped'];
  if (typeof value === 'boolean') return [value ? '.T.' : '.F.'];
  if (typeof value === 'number') return [value];
  if (isList(value)) return ['(', ...value.flatMap(tokensOf), ')'];
  if (value.kind === 'reference') return [`#${value.id}`];
  if (value.kind === 'enumeration') return [`.${value.value}.`.replace('.UNKNOWN.', '.U.')];
  return [value.type.toUpperCase(), '(', ...tokensOf(value.value), ')'];
}

function normalised(token: string) {
  if (token.startsWith("'")) return /^[ -[\]-~]*$/.test(token) ? token : 'escaped';
  if (/^[-\d]/.test(token)) return Number(token);
  return token === '*' ? '$' : token.replace('.UNKNOWN.', '.U.');
}

function digestOf(model: IfcModel, records = recordsOf(model)) {
  const lines = records.map(({ id }) => model.lineOf(id));
  const all = JSON.stringify([records, lines, findingsOf(model), model.header]);
  return createHash('sha256').update(all).digest('hex');
}

describeWithReferenceData('real models', () => {
  const names = readdirSync(referencePath('models')).filter((name) => name.endsWith('.ifc'));
  const textOf = (name: string) => readFileSync(referencePath('models', name), 'utf8');
  /** The first test leaves each model's digest for the second, which then need not read it again. */
  const digests = new Map<string, string>();

  // The file is read again here with two regular expressions, which share nothing with the scan.
  it.each(names)('%s has every attribute under its name', async (name) => {
    const model = await open(textOf(name));
    const written = [...textOf(name).matchAll(/^#(\d+)\s*=\s*(\w+)\s*(\((?:'[^']*'|[^';])*);/gm)];
    const excused = model.diagnostics().filter(({ code }) => /COUNT|UNKNOWN_ENTITY/.test(code));
    const records = new Map(recordsOf(model).map((record) => [record.id, record]));
    digests.set(name, digestOf(model, [...records.values()]));
    const differing = written.filter(([, id, entity, values]) => {
      const record = records.get(Number(id));
      const expected = [entity, ...values!.match(TOKEN)!.map(normalised)];
      const found = [record?.entity?.toUpperCase(), ...tokensOf(record?.values ?? [])];
      return JSON.stringify(found) !== JSON.stringify(expected);
    });
    expect(written.length).toBeGreaterThanOrEqual(Math.max(records.size, 100));
    expect(differing.map(([, id]) => Number(id))).toEqual(
      excused.map(({ expressId }) => expressId),
    );
  });

  it.each(names)('%s is the same in other encodings, line ends and letter case', async (name) => {
    const text = textOf(name).replace(/^\ufeff|\r(?=\n)/g, '');
    const expected = digests.get(name) ?? digestOf(await open(textOf(name)));
    const lowerCase = text.replace(/^#\d+\s*=\s*\w+/gm, (head) => head.toLowerCase());
    const variants = [
      iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le', { addBOM: true }),
      iconv.encode(lowerCase.replaceAll('\n', '\r'), 'utf-16be'),
      gzipSync(iconv.encode(text, 'windows-1252'), { level: 1 }),
    ];
    for (const bytes of variants) expect(digestOf(await open(bytes))).toBe(expected);
  });
});
