import { unknownName } from '../../common/near-matches.js';
import { changes } from './definitions/changes.js';
import { concepts } from './definitions/concepts.js';
import { conformance, violations } from './definitions/conformance.js';
import { elements, properties } from './definitions/elements.js';
import { causes, findings, requirements } from './definitions/findings.js';
import { history } from './definitions/history.js';
import { diagnostics, models } from './definitions/models.js';
import { georeferencing, materials } from './definitions/schedules.js';
import { summary } from './definitions/summary.js';
import type { Table } from './table.js';

export const TABLES: readonly Table[] = [
  ...[models, elements, properties, conformance, violations, summary, concepts, diagnostics],
  ...[findings, causes, requirements, materials, georeferencing, history, changes],
];

export function tableNamed(name: string): Table {
  const table = TABLES.find((each) => each.name === name);
  if (table) return table;
  const names = TABLES.map((each) => each.name);
  throw unknownName('UNKNOWN_TABLE', 'table', name, names);
}
