import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Scanner } from '../../src/store/files/scanner.js';

describe('a folder that goes between the listing of its files and the look at them', () => {
  it.each([
    ['nothing', 'the folder is missing'],
    ['an empty one', 'an empty folder has taken the place of the served one'],
  ])('is out of reach and loses no model, with %s in its place', async (standIn, reason) => {
    const scratch = mkdtempSync(join(tmpdir(), 'ifc-graphql-'));
    onTestFinished(() => rmSync(scratch, { recursive: true }));
    const path = join(scratch, 'data');
    mkdirSync(path);
    for (const name of ['north.ifc', 'south.ifc']) writeFileSync(join(path, name), '');
    let isDue = false;
    // The scanner asks what is excluded just after it has listed a folder.
    const isExcluded = () => {
      if (isDue) renameSync(path, `${path}-away`);
      if (isDue && standIn !== 'nothing') mkdirSync(path);
      return (isDue = false);
    };
    const roots = [{ path, accepts: () => true }];
    const scanner = new Scanner(roots, (name) => name.replace('.ifc', ''), isExcluded);
    await scanner.scan();

    isDue = true;
    const files = await scanner.scan('south');
    expect(files.map(({ id, unavailable }) => [id, unavailable])).toEqual([
      ['north', `The file is out of reach: ${reason}.`],
      ['south', `The file is out of reach: ${reason}.`],
    ]);
  });
});
