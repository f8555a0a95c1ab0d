import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { isModelFileName, withoutModelExtension } from '../../../src/ifc/intake/file-names.js';
import { openModel } from '../../../src/ifc/open-model.js';
import { findingsOf, refusalOf } from './support.js';

const folder = join(import.meta.dirname, '../../fixtures/files');
const cases: { file: string; outcome: string; wallName?: string; walls?: number }[] = JSON.parse(
  readFileSync(join(folder, 'expected.json'), 'utf8'),
);

const MESSAGES: Record<string, string> = {
  'lone-backslash.ifc': 'INVALID_ESCAPE 23: #20 has an invalid escape, "\\jobs\\a", in Name.',
  'escape-x2-empty.ifc': 'INVALID_ESCAPE 23: #20 has an empty escape, "\\X2\\\\X0\\", in Name.',
  'schema-ifc4x3-rc2.ifc':
    'SCHEMA_APPROXIMATED 5: The schema IFC4X3_RC2 is read as its nearest neighbour, IFC4X3.',
  'schema-ifc4x1.ifc':
    'SCHEMA_APPROXIMATED 5: The schema IFC4X1 is read as its nearest neighbour, IFC4X3.',
  'schema-ifc2x2-final.ifc':
    'SCHEMA_APPROXIMATED 5: The schema IFC2X2_FINAL is read as its nearest neighbour, IFC2X3.',
  'id-duplicate.ifc':
    'DUPLICATE_ID 24: #20 is a duplicate id: line 23 has it too, with the same content.',
  'globalid-duplicate.ifc':
    'DUPLICATE_GLOBAL_ID 24: #21 has the duplicate GlobalId 1WallAAAAAAAAAAAAAAAAA, which #20 on line 23 has too.',
  'dangling-only-item.ifc': 'DANGLING_REFERENCE 20: #16 refers to missing #99 in Items.',
  'items-unset.ifc':
    'MISSING_ATTRIBUTE 20: #16 lacks the required Items of IfcShapeRepresentation.',
  'attributes-too-few.ifc': 'ATTRIBUTE_COUNT 23: #20 has 7 attributes, expected 9 for IfcWall.',
  'unknown-entity.ifc':
    'UNKNOWN_ENTITY 23: #19 has the unknown entity type IFCVENDORNOTE, which IFC4 does not define.',
  'real-qnan.ifc': 'INVALID_NUMBER 24: #30 has an invalid number, "1.#QNAN", in NominalValue.',
  'real-nan-ind.ifc': 'INVALID_NUMBER 16: #12 has an invalid number, "-nan(ind).", in Coordinates.',
  'cycle-aggregation.ifc': 'CYCLE 23: There is an aggregation cycle through #20 → #30 → #20.',
  'truncated-in-record.ifc':
    'FILE_TRUNCATED: The file is cut short: it ends at line 23, in the middle of its data.',
  'truncated-between-records.ifc':
    'FILE_TRUNCATED: The file is cut short: it ends at line 22, in the middle of its data.',
  'empty.ifc': 'FILE_EMPTY: The file is empty.',
  'zip-two-models.ifczip': 'SEVERAL_MODELS: The archive holds several models: a.ifc, b.ifc.',
  'ifcxml-renamed.ifc': 'NOT_STEP: The file is ifcXML, not STEP. Export the model as .ifc.',
  'git-lfs-pointer.ifc':
    'NOT_STEP: The file is a Git LFS pointer, not the model. Fetch it with "git lfs pull".',
};

describe('one model, saved in many ways', () => {
  it.each(cases)('$file: $outcome', async ({ file, outcome, wallName, walls }) => {
    const opening = openModel(join(folder, file));
    if (outcome === 'refused') return expect(await refusalOf(opening)).toBe(MESSAGES[file]);
    const model = await opening;
    const ids = model.idsOf('IfcWall');
    expect(ids).toHaveLength(walls!);
    expect(model.attribute(ids[0]!, 'Name')).toBe(wallName);
    expect(findingsOf(model)).toEqual(outcome === 'loads' ? [] : [MESSAGES[file]]);
    model.close();
  });
});

describe('file names', () => {
  it.each(['a.ifc', 'a.IFC', 'a.ifcZIP', 'a.zip', 'a.gz', 'a.Ifc.Gz', 'a.ifc.zip'])(
    '%s',
    (name) => {
      expect([isModelFileName(name), withoutModelExtension(name)]).toEqual([true, 'a']);
    },
  );

  it.each(['a.ifcxml', 'a.ifc.bak', 'ifc'])('%s is no model', (name) => {
    expect([isModelFileName(name), withoutModelExtension(name)]).toEqual([false, name]);
  });
});
