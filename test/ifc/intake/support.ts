import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { UserError } from '../../../src/common/errors.js';
import type { IfcModel } from '../../../src/ifc/model.js';
import { openModel, type OpenOptions } from '../../../src/ifc/open-model.js';

/** Text is written as UTF-8. The model closes with the test. */
export async function open(content: string | Uint8Array, options?: OpenOptions) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const model = await openModel(bytes, options);
  onTestFinished(() => model.close());
  return model;
}

/** `CODE: message`, or "loads". */
export async function refusalOf(opening: Promise<IfcModel>) {
  try {
    (await opening).close();
    return 'loads';
  } catch (error) {
    if (error instanceof UserError) return `${error.code}: ${error.message}`;
    throw error;
  }
}

export const findingsOf = (model: IfcModel) =>
  model.diagnostics().map(({ code, line, message }) => `${code} ${line}: ${message}`);

export function allIds(model: IfcModel) {
  const counts = model.countsByEntity();
  const lineages = [...counts.keys()].map((name) => [...model.schema.entity(name)!.lineage]);
  const roots = [...new Set(lineages.flat())].filter(
    (name) => !model.schema.entity(name)!.supertype,
  );
  return roots.flatMap((name) => model.idsOf(name)).sort((a, b) => a - b);
}

export function recordOf(model: IfcModel, id: number) {
  const entity = model.entityOf(id);
  const names = [...(entity?.attributes.keys() ?? [])];
  return { id, entity: entity?.name, values: names.map((name) => model.attribute(id, name)) };
}

export const recordsOf = (model: IfcModel) => allIds(model).map((id) => recordOf(model, id));

/** A file that is removed with the test. */
export function scratchFile(content: string | Uint8Array) {
  const folder = mkdtempSync(join(tmpdir(), 'ifc-intake-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'model.ifc'), content);
  return join(folder, 'model.ifc');
}

export const wall = (id: number, name = "'Wall'") =>
  `#${id}=IFCWALL('${String(id).padStart(22, '0')}',$,${name},$,$,$,$,'tag',$);`;
