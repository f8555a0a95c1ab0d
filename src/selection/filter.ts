import type { CheckQuery, FindingFilter } from '../engine/checks/plan.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';
import type { ConformanceStatus, FailureReason } from '../engine/checks/verdict.js';
import { attributeName } from '../ifc/elements/attributes.js';
import { allSchemas, entityName } from '../ifc/schema/schema.js';
import type { StepId } from '../ifc/values.js';
import { invalidFilter, templateQuery, type Optional } from './input.js';
import { propertyFilterTest, type PropertyFilter } from './property-filter.js';
import { textTests, type TextFilter } from './text-filter.js';
import { VALUE_SOURCES, type ValueName } from './values.js';

export const TEXT_FIELDS = [
  'name',
  'description',
  'tag',
  'predefinedType',
  'typeName',
  'storey',
  'material',
  'layer',
  'group',
] as const;
export type TextField = (typeof TEXT_FIELDS)[number];

export type ConformanceFilter = { readonly template: string } & TemplateOptions &
  Optional<{ status: readonly ConformanceStatus[]; reason: FailureReason }>;

/** A record's verdict, over those of its findings that have these severities, requirements and causes. */
export type CheckFilter = CheckQuery &
  Pick<FindingFilter, 'severity' | 'requirements' | 'causes' | 'status'> &
  Optional<{ reason: FailureReason }>;

/** Throws if a name or a key in the filter means nothing. */
export type ValidateCheck = (filter: CheckFilter) => void;

/** One classification must meet all conditions. */
export type ClassificationFilter = Optional<
  Record<'system' | 'code' | 'name', TextFilter> & { includeBroader: boolean }
>;

/** One representation must meet all conditions. */
export type RepresentationFilter = Optional<{
  identifier: TextFilter;
  type: TextFilter;
  itemTypes: readonly string[];
}>;

export type AttributeFilter = Omit<PropertyFilter, 'set'>;

/** All given fields must hold. */
export interface ElementFilter extends Optional<Record<TextField, TextFilter>> {
  readonly ifcTypes?: readonly string[] | null;
  readonly exactIfcTypes?: readonly string[] | null;
  readonly globalIds?: readonly string[] | null;
  readonly expressIds?: readonly StepId[] | null;
  readonly search?: string | null;
  readonly within?: ElementFilter | null;
  readonly withinGroup?: ElementFilter | null;
  readonly partOf?: ElementFilter | null;
  readonly isPart?: boolean | null;
  readonly hasParts?: boolean | null;
  readonly classification?: ClassificationFilter | null;
  readonly materialClassification?: ClassificationFilter | null;
  readonly representation?: RepresentationFilter | null;
  readonly property?: PropertyFilter | null;
  readonly attribute?: AttributeFilter | null;
  readonly materialProperty?: PropertyFilter | null;
  readonly failing?: string | null;
  readonly passing?: string | null;
  readonly conformance?: ConformanceFilter | null;
  readonly check?: CheckFilter | null;
  readonly and?: readonly ElementFilter[] | null;
  readonly or?: readonly ElementFilter[] | null;
  readonly not?: ElementFilter | null;
}

export const MAX_FILTER_DEPTH = 32;
const MAX_FILTER_PARTS = 1000;

/** Throws on what no model could answer. It needs no model, so it runs before any is opened. */
export function validateFilter(filter: ElementFilter | null, validateCheck: ValidateCheck): void {
  for (const part of partsOf(filter)) {
    const { classification, materialClassification, representation, attribute } = part;
    requireKindOf('IfcObjectDefinition', part.ifcTypes ?? [], 'ifcTypes');
    requireKindOf('IfcObjectDefinition', part.exactIfcTypes ?? [], 'exactIfcTypes');
    part.exactIfcTypes?.map(entityName).forEach(requireConcrete);
    requireKindOf('IfcRepresentationItem', representation?.itemTypes ?? [], 'itemTypes');
    const texts = [
      ...TEXT_FIELDS.map((field) => part[field]),
      ...[classification, materialClassification].flatMap((each) => [
        each?.system,
        each?.code,
        each?.name,
      ]),
      ...[representation?.identifier, representation?.type],
    ];
    // Building a test is what finds a bad pattern or value.
    for (const text of texts) if (text) textTests(text);
    if (attribute) attributeName(attribute.name);
    valueFiltersOf(part).forEach(propertyFilterTest);
    checkFiltersOf(part).forEach(validateCheck);
  }
}

/** The names that the filter takes for granted. One that comes with `exists` is not among them. */
export function propertiesAssumedBy(filter: ElementFilter | null): ValueName[] {
  return partsOf(filter)
    .flatMap(valueFiltersOf)
    .filter(({ exists }) => exists == null);
}

/** Its own conditions on properties and attributes. */
export function valueFiltersOf(filter: ElementFilter): (PropertyFilter & ValueName)[] {
  return VALUE_SOURCES.flatMap((source) => (filter[source] ? { ...filter[source], source } : []));
}

/** The filters that something above the element must meet. */
function filtersAbove({ within, withinGroup, partOf }: ElementFilter): ElementFilter[] {
  return [within, withinGroup, partOf].filter((each) => each != null);
}

/** `check`, and the three fields for templates written out as it is. */
export function checkFiltersOf({
  check,
  conformance,
  failing,
  passing,
}: ElementFilter): CheckFilter[] {
  const filters = check ? [check] : [];
  if (conformance)
    filters.push({ ...conformance, ...templateQuery(conformance.template, conformance) });
  if (failing != null) filters.push({ ...templateQuery(failing), status: ['FAIL'] });
  if (passing != null) filters.push({ ...templateQuery(passing), status: ['PASS'] });
  return filters;
}

export function allOf(...filters: (ElementFilter | null | undefined)[]): ElementFilter | null {
  const given = filters.filter((filter) => filter != null);
  return given.length > 1 ? { and: given } : (given[0] ?? null);
}

/** The filter and all that are nested in it. */
export function partsOf(filter: ElementFilter | null): ElementFilter[] {
  const parts: ElementFilter[] = [];
  const visit = (part: ElementFilter | null | undefined, depth: number): void => {
    if (!part) return;
    if (parts.push(part) > MAX_FILTER_PARTS || depth > MAX_FILTER_DEPTH) {
      throw invalidFilter(
        `A filter may have at most ${MAX_FILTER_PARTS} parts, nested at most ${MAX_FILTER_DEPTH} deep.`,
      );
    }
    for (const inner of [
      ...(part.and ?? []),
      ...(part.or ?? []),
      part.not,
      ...filtersAbove(part),
    ]) {
      visit(inner, depth + 1);
    }
  };
  visit(filter, 1);
  return parts;
}

function requireConcrete(name: string): void {
  if (allSchemas().some((schema) => schema.entity(name)?.abstract === false)) return;
  throw invalidFilter(`${name} is abstract, so no element is exactly one. Use ifcTypes.`);
}

/** An entity that can never be among the records searched is a mistake, not an empty answer. */
function requireKindOf(root: string, names: readonly string[], field: string): void {
  for (const name of names.map(entityName)) {
    const related = allSchemas().some(
      (schema) => schema.entity(name)?.lineage.has(root) || schema.entity(root)?.lineage.has(name),
    );
    if (!related)
      throw invalidFilter(`${field} takes ${root} and its subtypes; ${name} is not one.`);
  }
}
