// The rows of the flat tables. Their cells are in the order of the columns in src/tables/definitions.
import type { TemplateQuery } from '../../engine/checks/verdict.js';
import { detailsOf, storeyNameOf } from '../../ifc/elements/details.js';
import { identityOf } from '../../ifc/elements/identity.js';
import type { Property, PropertyValue } from '../../ifc/elements/properties/property.js';
import { textAt } from '../../ifc/elements/records.js';
import { aspectOf, representationOf } from '../../ifc/elements/shapes.js';
import type { StepId } from '../../ifc/values.js';
import type { ElementFilter } from '../../selection/filter.js';
import { partition, type Grouping } from '../../selection/groups.js';
import { summarize, type SummaryRow } from '../../selection/summary.js';
import type { OpenModel } from '../open-model.js';
import {
  cellReader,
  isCalled,
  type ChosenProperty,
  type labelSearch,
  type propertyForms,
} from './property-cells.js';
import { stepOf, type Step } from './steps.js';

export { labelSearch, propertyForms } from './property-cells.js';

export type Cell = string | number | boolean | null;
export type Row = readonly Cell[];

export interface Slice {
  readonly rows: readonly Row[];
  /** Where the next slice starts; null after the last. A slice may be empty and not the last. */
  readonly next: number | null;
}

export interface SliceRequest {
  readonly where: ElementFilter | null;
  /** A place in the selection. */
  readonly from: number;
}

export type CheckRequest = SliceRequest & { readonly query: TemplateQuery };

// Small enough that other work on the model waits some milliseconds at most.
const SLICE_ROWS = 1000;
const SLICE_ELEMENTS = 500;

const ELEMENT_DIMENSIONS: Grouping = { by: ['STOREY', 'TYPE_NAME', 'MATERIAL', 'CLASSIFICATION'] };

export function elementRows(
  open: OpenModel,
  request: SliceRequest & { readonly properties: readonly ChosenProperty[] },
): Slice {
  const { model, elements } = open;
  const readers = request.properties.map((property) => cellReader(open, property));
  return sliceOf(open, request, (id) => {
    const { description, tag, longName, objectType, predefinedType } = detailsOf(elements, id);
    const container = elements.containerOf(id);
    // As a summary groups them, so that the two agree.
    return partition(open, [id], ELEMENT_DIMENSIONS).map(({ group }) => [
      ...elementCells(open, id),
      finite(group.storeyElevation),
      container === null ? null : textAt(model, container, 'Name'),
      ...[description, tag, longName, objectType, predefinedType],
      ...[group.typeName, group.material, group.classification],
      model.lineOf(id) ?? null,
      ...readers.map((read) => read(id)),
    ]);
  });
}

export function propertyRows(
  open: OpenModel,
  request: SliceRequest & { readonly names: readonly string[] | null },
): Slice {
  const isWanted = (property: Property): boolean =>
    request.names?.some((name) => isCalled(property, name)) ?? true;
  return sliceOf(open, request, (id) => {
    const { globalId, ifcType } = identityOf(open.model, id);
    const rows: Row[] = [];
    open.elements.properties.of(id).forEach((property, index) => {
      if (!isWanted(property)) return;
      const value = sole(property.value);
      rows.push([
        open.modelId,
        id,
        globalId,
        ifcType,
        index + 1,
        property.set,
        property.name,
        property.kind,
        value === null || typeof value === 'string' ? value : JSON.stringify(value),
        property.valueType,
        finite(value),
        property.unit,
        finite(sole(property.siValue)),
        property.siUnit,
        property.fromType,
      ]);
    });
    return rows;
  });
}

export function conformanceRows(open: OpenModel, request: CheckRequest): Slice {
  const { model } = open;
  const check = open.check(request.query);
  return sliceOf(open, request, (id) => {
    const { status, reason, violations, violationCount, notes, ...matched } = check.explain(id);
    const representations = matched.representations
      .map((each) => representationOf(model, each))
      .map(({ identifier, type }) => `${identifier ?? ''}/${type ?? ''}`);
    return [
      [
        ...elementCells(open, id),
        ...[request.query.template, status, reason],
        status === 'PASS' ? null : (violations[0]?.message ?? notes[0] ?? null),
        violationCount,
        listed(representations),
        listed(matched.aspects.flatMap((each) => aspectOf(model, each).name ?? [])),
      ],
    ];
  });
}

export function violationRows(open: OpenModel, request: CheckRequest): Slice {
  const check = open.check(request.query);
  return sliceOf(open, request, (id) => {
    if (check.verdict(id).status !== 'FAIL') return [];
    const { status, reason, violations, violationCount } = check.explain(id);
    const head = [...elementCells(open, id), request.query.template, status, reason];
    return violations.map(({ code, message, path, expected, found, expressId, line }, index) => [
      ...head,
      ...[index + 1, code, message, path, expected, found, expressId, line, violationCount],
    ]);
  });
}

export function summaryStep(
  open: OpenModel,
  { where, query, grouping, from }: CheckRequest & { readonly grouping: Grouping },
): Step & { readonly groups: readonly SummaryRow[] } {
  const { ids, next } = stepOf(open.select(where), from);
  return { groups: summarize(open, ids, query, grouping), next };
}

/** Its bounds depend on content alone, so a table is always cut in the same places. */
function sliceOf(
  open: OpenModel,
  { where, from }: SliceRequest,
  rowsOf: (id: StepId) => readonly Row[],
): Slice {
  const ids = open.select(where);
  const rows: Row[] = [];
  let next = from;
  for (const id of ids.slice(from, from + SLICE_ELEMENTS)) {
    open.checkpoint();
    for (const row of rowsOf(id)) rows.push(row);
    next++;
    if (rows.length >= SLICE_ROWS) break;
  }
  return { rows, next: next < ids.length ? next : null };
}

function elementCells({ modelId, model, elements }: OpenModel, id: StepId): Row {
  const { globalId, name, ifcType } = identityOf(model, id);
  return [modelId, id, globalId, name, ifcType, storeyNameOf(elements, id)];
}

/** An enumerated property is a list even if it has one value, as it mostly has. */
function sole(value: PropertyValue): PropertyValue {
  return Array.isArray(value) && value.length === 1 ? (value[0] as PropertyValue) : value;
}

function finite(value: PropertyValue): number | null {
  return typeof value === 'number' && Number.isFinite(value) ? value : null;
}

function listed(texts: readonly string[]): string | null {
  return texts.length === 0 ? null : texts.join('; ');
}
