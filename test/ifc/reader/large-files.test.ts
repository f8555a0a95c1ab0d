import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { openModel } from '../../../src/ifc/open-model.js';
import { revisionOfFile } from '../../../src/ifc/revision.js';
import { stepFile } from '../../support/models.js';
import { findingsOf, open, recordsOf, refusalOf, scratchFile, wall } from '../intake/support.js';

// 35 MB, with records to rewrite among the plain ones, and one longer than a chunk.
const records = Array.from({ length: 14_000 }, (_, n) =>
  wall(n + 1, `'${n % 3000 === 7 ? 'a\\b' : ''}${'x'.repeat(n === 5000 ? 1_500_000 : 2300)}'`),
).join('\n');
const text = stepFile(records);

describe('a file that is scanned in two threads', () => {
  it('gives what it would in one, even after it is overwritten', async () => {
    const path = scratchFile(text);
    const revision = await revisionOfFile(path);
    const progress = new Map<string, number>();
    const model = await openModel(path, {
      onProgress: (phase, fraction) => progress.set(phase, fraction),
    });
    writeFileSync(path, 'gone');
    const expected = await open(text);
    expect(recordsOf(model)).toEqual(recordsOf(expected));
    expect(findingsOf(model)).toEqual(findingsOf(expected));
    expect([model.revision, model.lineOf(14_000), findingsOf(model).length]).toEqual([
      revision,
      14_007,
      5,
    ]);
    expect([...progress]).toEqual([
      ['reading', 1],
      ['scanning', 0],
    ]);
    model.close();
  });

  it.each([
    ['NOT_STEP', () => `hello ${text}`],
    ['NESTING_TOO_DEEP', () => stepFile(`#1=IFCWALL${'('.repeat(40)}${records}`)],
    ['FILE_TRUNCATED', () => text.slice(0, -100)],
  ])('is refused with %s, and web-ifc is none the worse', async (code, content) => {
    const before = await open(stepFile(wall(1)));
    expect(await refusalOf(openModel(scratchFile(content())))).toContain(`${code}: `);
    expect(before.attribute(1, 'Name')).toBe('Wall');
  });
});
