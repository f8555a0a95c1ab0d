/** The diagnostics that take more than one record. All come from the table, with no decoding. */
import type { GlobalIdFaults } from '../model.js';
import type { StepId } from '../values.js';

import type { DataScan } from './data-scan.js';
import { excerpt } from './diagnostics.js';
import { attributeLabel } from './record-checks.js';

import { NO_ENTITY, NO_ROW, type RecordTable } from './record-table.js';
import { Respeller } from './respell.js';
import type { ScanContext } from './scan-context.js';

/** Builds the table. Of records with one number the last counts. */
export function indexRecords(context: ScanContext, scan: DataScan): RecordTable {
  const { diagnostics } = context;
  return scan.table.build(context.vocabulary.entities.length, (built, earlier, later) => {
    const id = built.idAt(later);
    diagnostics.report('DUPLICATE_ID', built.lineAt(later), id, () => {
      const [before, after] = [earlier, later].map((row) => spell(context, built, row).whole);
      const outcome =
        after && before?.equals(after)
          ? 'with the same content'
          : 'with other content, which this record replaces';
      return `#${id} is a duplicate id: line ${built.lineAt(earlier)} has it too, ${outcome}.`;
    });
  });
}

export function checkGlobalIds(
  context: ScanContext,
  scan: DataScan,
  table: RecordTable,
): GlobalIdFaults {
  const { diagnostics } = context;
  const shared = new Map<StepId, StepId>();
  scan.globalIds.forEachDuplicate(table, (first, later) => {
    const id = table.idAt(later);
    shared.set(id, table.idAt(first)).set(table.idAt(first), id);
    diagnostics.report('DUPLICATE_GLOBAL_ID', table.lineAt(later), id, () => {
      const globalId = excerpt(spell(context, table, later).first.toString().slice(1, -1));
      const other = `#${table.idAt(first)} on line ${table.lineAt(first)}`;
      return `#${id} has the duplicate GlobalId ${globalId}, which ${other} has too.`;
    });
  });
  const rows = scan.globalIds.malformedRows.filter(
    (row) => table.columns.entities[row] !== NO_ENTITY,
  );
  return { malformed: new Set(rows.map((row) => table.idAt(row))), shared };
}

function spell(
  { bytes, vocabulary }: ScanContext,
  table: RecordTable,
  row: number,
): ReturnType<Respeller['spell']> {
  return new Respeller(bytes, vocabulary, table.recordKeys).spell(table.columns.starts[row] ?? 0);
}

/** The schema allows one project. A merge of files leaves several, each with units of its own. */
export function reportProjects({ diagnostics, vocabulary }: ScanContext, table: RecordTable): void {
  const [first = 0, ...others] = table.rowsOf(vocabulary.meaningOf('IFCPROJECT'));
  for (const row of others) {
    const id = table.idAt(row);
    const message = `#${id} is another IfcProject beside #${table.idAt(first)} on line ${table.lineAt(first)}, and a file may have only one. Each object is read in the units of its own project.`;
    diagnostics.report('SEVERAL_PROJECTS', table.lineAt(row), id, () => message);
  }
}

export function reportDanglingReferences(
  { diagnostics, vocabulary }: ScanContext,
  table: RecordTable,
): void {
  const { entities, firstReferences, targets, attributes } = table.columns;

  const report = (row: number, at: number): void => {
    const rules = vocabulary.entities[entities[row] ?? 0];
    if (!rules) return;
    const id = table.idAt(row);
    diagnostics.report('DANGLING_REFERENCE', table.lineAt(row), id, () => {
      const missing = table.recordKeys.idOf(targets[at] ?? 0);
      return `#${id} refers to missing #${missing} in ${attributeLabel(rules, attributes[at] ?? 0)}.`;
    });
  };
  for (let row = 0, at = 0; at < targets.length; at++) {
    if (table.rowOfKey(targets[at] ?? 0) !== NO_ROW) continue;
    while ((firstReferences[row + 1] ?? Infinity) <= at) row++;
    report(row, at);
  }
}
