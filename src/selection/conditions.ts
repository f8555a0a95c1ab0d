import { cached } from '../common/cached.js';
import type { Truth } from '../engine/checks/truth.js';
import type { Verdict } from '../engine/checks/verdict.js';
import { broaderCodesOf } from '../ifc/elements/broader-codes.js';
import { classTest } from '../ifc/elements/classes.js';
import { classificationsOf, type Classification } from '../ifc/elements/classifications.js';
import { predefinedTypeOf, storeyNameOf, typeNameOf } from '../ifc/elements/details.js';
import type { Elements } from '../ifc/elements/elements.js';
import { layersOf } from '../ifc/elements/layers.js';
import { materialClassificationsOf } from '../ifc/elements/material-properties.js';
import { materialsOf } from '../ifc/elements/materials.js';
import { componentsOf, isPart } from '../ifc/elements/nesting.js';
import { ifcTypeOf, isA, textAt } from '../ifc/elements/records.js';
import { RELATIONS } from '../ifc/elements/relations.js';
import { itemsOf, representationsOfElement } from '../ifc/elements/shapes.js';
import type { RecordReader } from '../ifc/model.js';
import { namesInSchema } from '../ifc/schema/renamed.js';
import { entityName } from '../ifc/schema/schema.js';
import type { StepId } from '../ifc/values.js';
import {
  checkFiltersOf,
  TEXT_FIELDS,
  valueFiltersOf,
  type CheckFilter,
  type ClassificationFilter,
  type ElementFilter,
  type RepresentationFilter,
  type TextField,
} from './filter.js';
import { propertyFilterTest } from './property-filter.js';
import type { Subject } from './subject.js';
import { folded, textFilterTest } from './text-filter.js';
import { lookUpOf } from './values.js';

export type Test = (id: StepId) => Truth;

export interface Condition {
  /** Only the order matters: cheaper conditions are tried first. */
  readonly cost: number;
  readonly test: Test;
}

export const COST = { index: 0, attribute: 1, relationship: 2, properties: 3, conformance: 4 };

const APPLICABLE = ['PASS', 'FAIL', 'INDETERMINATE'] as const;

type Texts = (elements: Elements, id: StepId) => (string | null)[];

const TEXTS: Record<TextField, readonly [cost: number, texts: Texts]> = {
  name: [COST.attribute, ({ model }, id) => [textAt(model, id, 'Name')]],
  description: [COST.attribute, ({ model }, id) => [textAt(model, id, 'Description')]],
  tag: [COST.attribute, ({ model }, id) => [textAt(model, id, 'Tag')]],
  predefinedType: [COST.relationship, (elements, id) => [predefinedTypeOf(elements, id)]],
  typeName: [COST.relationship, (elements, id) => [typeNameOf(elements, id)]],
  storey: [COST.relationship, (elements, id) => [storeyNameOf(elements, id)]],
  material: [
    COST.relationship,
    (elements, id) => materialsOf(elements, id).map(({ name }) => name),
  ],
  layer: [COST.properties, (elements, id) => layersOf(elements, id).map(({ name }) => name)],
  group: [
    COST.relationship,
    (elements, id) =>
      RELATIONS.groups(elements, id).map((group) => textAt(elements.model, group, 'Name')),
  ],
};

/** The conditions of a filter's own fields, without the filters nested in it. */
export function ownConditions(subject: Subject, filter: ElementFilter): Condition[] {
  const { model, elements } = subject;
  const { ifcTypes, exactIfcTypes, expressIds, globalIds, search } = filter;
  const conditions: Condition[] = [];
  const add = (cost: number, test: Test): void => void conditions.push({ cost, test });

  if (ifcTypes) add(COST.index, classTest(elements, ifcTypes));
  if (exactIfcTypes) {
    const names = new Set(exactIfcTypes.map(entityName));
    add(COST.index, (id) => names.has(ifcTypeOf(model, id)));
  }
  for (const ids of [expressIds, globalIds?.flatMap((each) => elements.withGlobalId(each))]) {
    const wanted = new Set(ids);
    if (ids) add(COST.index, (id) => wanted.has(id));
  }
  if (search != null) add(COST.attribute, searchTest(elements, search));
  for (const field of TEXT_FIELDS) {
    const text = filter[field];
    if (!text) continue;
    const [cost, texts] = TEXTS[field];
    // A predefined type is an enumeration, whose letter case means nothing.
    const test = textFilterTest(field === 'predefinedType' ? { ...text, ignoreCase: true } : text);
    add(cost, (id) => test(texts(elements, id)));
  }
  if (filter.isPart != null) add(COST.relationship, (id) => isPart(elements, id) === filter.isPart);
  if (filter.hasParts != null)
    add(COST.relationship, (id) => componentsOf(elements, id).length > 0 === filter.hasParts);
  const definitionsOf = (id: StepId): StepId[] =>
    materialsOf(elements, id).map(({ definition }) => definition);
  if (filter.classification) {
    const test = classificationTest(elements, filter.classification);
    add(COST.relationship, (id) => classificationsOf(elements, id).some(test));
  }
  if (filter.materialClassification) {
    const test = classificationTest(elements, filter.materialClassification);
    add(COST.properties, (id) =>
      definitionsOf(id).some((each) => materialClassificationsOf(elements, each).some(test)),
    );
  }
  if (filter.representation) add(COST.properties, representationTest(model, filter.representation));
  for (const each of valueFiltersOf(filter)) {
    const [lookUp, test] = [lookUpOf(elements, each), propertyFilterTest(each)];
    add(each.source === 'attribute' ? COST.relationship : COST.properties, (id) =>
      test(each.source === 'materialProperty' ? definitionsOf(id).flatMap(lookUp) : lookUp(id)),
    );
  }
  for (const each of checkFiltersOf(filter)) {
    const { severity, requirements, causes, reason } = each;
    const check = subject.check(each, { severity, requirements, causes });
    // To ask for a cause is to ask for the records that have it.
    const status = each.status ?? ((severity ?? requirements ?? causes) ? APPLICABLE : null);
    if (status ?? reason)
      add(COST.conformance, (id) => verdictMeets(check.verdict(id), { status, reason }));
  }
  return conditions;
}

function entityTest(model: RecordReader, names: readonly string[]): (id: StepId) => boolean {
  const entities = namesInSchema(model.schema, names);
  return (id) => entities.some((entity) => isA(model, id, entity));
}

function searchTest(elements: Elements, search: string): Test {
  const words = [...new Set(folded(search, true).split(/\s+/))];
  return (id) => words.every((word) => elements.searchTextOf(id).includes(word));
}

function classificationTest(
  elements: Elements,
  filter: ClassificationFilter,
): (each: Classification) => boolean {
  const tests = (['system', 'code', 'name'] as const).map(
    (field) => [field, textFilterTest(filter[field] ?? {})] as const,
  );
  const meets = (each: Classification): boolean =>
    tests.every(([field, test]) => test([each[field]]));
  if (!filter.includeBroader) return meets;
  const answers = new Map<StepId, boolean>();
  return (each) =>
    cached(
      answers,
      each.expressId,
      () => meets(each) || broaderCodesOf(elements, each.expressId).some(meets),
    );
}

function representationTest(model: RecordReader, filter: RepresentationFilter): Test {
  const hasIdentifier = textFilterTest(filter.identifier ?? {});
  const hasType = textFilterTest(filter.type ?? {});
  const isWantedItem = filter.itemTypes && entityTest(model, filter.itemTypes);
  return (id) =>
    representationsOfElement(model, id).some(
      ({ expressId, identifier, type }) =>
        hasIdentifier([identifier]) &&
        hasType([type]) &&
        (!isWantedItem || itemsOf(model, expressId).some((item) => isWantedItem(item.expressId))),
    );
}

function verdictMeets(
  verdict: Verdict,
  { status, reason }: Pick<CheckFilter, 'status' | 'reason'>,
): Truth {
  const allows = (each: Verdict['status']): boolean => status?.includes(each) ?? true;
  if (allows(verdict.status) && (reason == null || reason === verdict.reason)) return true;
  // An undecided element may be either, so it is not known to be neither.
  const mayMeet = allows('FAIL') || (allows('PASS') && reason == null);
  return verdict.status === 'INDETERMINATE' && mayMeet ? null : false;
}
