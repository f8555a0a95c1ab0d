import { cached } from '../../common/cached.js';
import { NO_ENTITY, NO_ROW, RecordTable } from '../intake/record-table.js';
import type { ScanResult } from '../intake/scan.js';
import type { Diagnostic, GlobalIdFaults, Header, IfcModel } from '../model.js';
import { ifcSchema, type Entity, type IfcSchema } from '../schema/schema.js';
import type { StepId, Value } from '../values.js';
import { Digests } from './digests.js';
import { InverseIndex } from './inverse-index.js';
import { RecordText } from './record-text.js';
import { RecordValues } from './record-values.js';

/** Values come from web-ifc. Entities, lines and inverses come from the scan's table. */
export class LoadedModel implements IfcModel {
  readonly schema: IfcSchema;
  readonly header: Header;
  readonly revision: string;
  readonly byteLength: number;
  readonly globalIdFaults: GlobalIdFaults;
  readonly hasDanglingReferences: boolean;
  readonly table: RecordTable;
  readonly #entities: readonly Entity[];
  readonly text: RecordText;
  #values: RecordValues | undefined;
  #digests: Digests | undefined;
  // These two hold no more than the schema has names for.
  readonly #ids = new Map<Entity, readonly StepId[]>();
  readonly #indexes = new Map<string, Map<string, InverseIndex>>();

  constructor(
    text: Buffer,
    readonly scan: ScanResult,
  ) {
    this.schema = ifcSchema(scan.schema);
    this.header = scan.header;
    this.revision = scan.revision;
    this.byteLength = scan.byteLength;
    this.globalIdFaults = scan.globalIdFaults;
    this.hasDanglingReferences = scan.diagnostics.some(({ code }) => code === 'DANGLING_REFERENCE');

    this.table = new RecordTable(scan.columns);
    this.#entities = this.schema.entities;
    this.text = new RecordText(text, this.table, this.schema);
    this.#values = new RecordValues(this.text, this.table, this.schema);
  }

  entityOf(id: StepId): Entity | undefined {
    return this.#entityAt(this.table.rowOf(id));
  }

  attribute(id: StepId, name: string): Value {
    const row = this.table.rowOf(id);
    const attribute = this.#entityAt(row)?.attributes.get(name);
    if (!attribute) return null;
    if (!this.#values) throw new Error('The model is closed.');
    return this.#values.at(row, attribute);
  }

  isSet(id: StepId, name: string): boolean {
    const row = this.table.rowOf(id);
    const attribute = this.#entityAt(row)?.attributes.get(name);
    return !!attribute && ((this.scan.columns.filled[row] ?? 0) & (1 << attribute.index)) !== 0;
  }

  inverse(id: StepId, name: string): readonly StepId[] {
    const inverse = this.entityOf(id)?.inverses.get(name);
    return inverse ? this.referrers(id, inverse.type.name, inverse.attribute) : [];
  }

  referrers(id: StepId, entity: string, attribute: string): readonly StepId[] {
    const index = this.#indexes.get(entity)?.get(attribute) ?? this.#index(entity, attribute);
    return index?.referrersOf(id) ?? [];
  }

  idsOf(name: string): readonly StepId[] {
    const entity = this.schema.entity(name);
    if (!entity) return [];
    return cached(this.#ids, entity, () => {
      const ids: StepId[] = [];
      for (const rows of this.#rowsOf(entity))
        for (let at = 0; at < rows.length; at++) ids.push(this.table.idAt(rows[at] ?? 0));
      return ids.sort((a, b) => a - b);
    });
  }

  digestOf(id: StepId): number | null {
    const row = this.table.rowOf(id);
    return this.#entityAt(row)
      ? (this.#digests ??= new Digests(this.text, this.table)).of(row)
      : null;
  }

  lineOf(id: StepId): number | undefined {
    const row = this.table.rowOf(id);
    return row === NO_ROW ? undefined : this.table.lineAt(row);
  }

  countsByEntity(): ReadonlyMap<string, number> {
    const counts = this.#entities.map(
      ({ name }, code) => [name, this.table.rowsOf(code).length] as const,
    );
    return new Map(counts.filter(([, count]) => count > 0));
  }

  diagnostics(): readonly Diagnostic[] {
    return this.scan.diagnostics;
  }

  referencesOf(id: StepId): StepId[] {
    const row = this.table.rowOf(id);
    if (row === NO_ROW) return [];
    const { firstReferences, targets } = this.scan.columns;
    const ids: StepId[] = [];
    const end = firstReferences[row + 1] ?? 0;
    for (let at = firstReferences[row] ?? 0; at < end; at++)
      ids.push(this.table.recordKeys.idOf(targets[at] ?? 0));
    return ids;
  }

  referencesAt(id: StepId, name: string): StepId[] {
    const row = this.table.rowOf(id);
    const index = this.#entityAt(row)?.attributes.get(name)?.index;
    return index === undefined ? [] : this.table.referencesAt(row, index);
  }

  close(): void {
    this.#values = undefined;
  }

  #entityAt(row: number): Entity | undefined {
    const code = row === NO_ROW ? NO_ENTITY : (this.scan.columns.entities[row] ?? NO_ENTITY);
    return code === NO_ENTITY ? undefined : this.#entities[code];
  }

  /** The rows of an entity, and those of each of its subtypes. */
  #rowsOf({ name }: Entity): Uint32Array[] {
    return this.#entities.flatMap(({ lineage }, code) =>
      lineage.has(name) ? [this.table.rowsOf(code)] : [],
    );
  }

  #index(entityName: string, attributeName: string): InverseIndex | undefined {
    const entity = this.schema.entity(entityName);
    const attribute = entity?.attributes.get(attributeName);
    if (!entity || !attribute) return undefined;
    const indexes = cached(this.#indexes, entity.name, () => new Map());
    return cached(
      indexes,
      attributeName,
      () => new InverseIndex(this.table, this.#rowsOf(entity), attribute.index),
    );
  }
}
