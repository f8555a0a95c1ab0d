import { isA, textAt } from '../ifc/elements/records.js';
import { entityName } from '../ifc/schema/schema.js';
import type { StepId } from '../ifc/values.js';
import { conformanceFiltersOf, type ElementFilter } from './filter.js';
import { templateQuery } from './input.js';
import type { Subject } from './subject.js';

/** The elements for which a valid filter holds, in ascending order. */
export function selectElements(subject: Subject, where: ElementFilter | null): readonly StepId[] {
  const { model } = subject;
  if (!where) return model.idsOf('IfcProduct');
  const holds = (filter: ElementFilter, id: StepId): boolean =>
    (filter.ifcTypes?.some((name) => isA(model, id, entityName(name))) ?? true) &&
    (filter.expressIds?.includes(id) ?? true) &&
    (filter.globalIds?.includes(textAt(model, id, 'GlobalId') ?? '') ?? true) &&
    conformanceFiltersOf(filter).every((each) => {
      const { status, reason } = subject.check(templateQuery(each.template, each)).verdict(id);
      return (each.status?.includes(status) ?? true) && (each.reason ?? reason) === reason;
    }) &&
    (filter.and?.every((part) => holds(part, id)) ?? true) &&
    (filter.or?.some((part) => holds(part, id)) ?? true) &&
    !(filter.not && holds(filter.not, id));
  return model
    .idsOf(where.ifcTypes ? 'IfcObjectDefinition' : 'IfcProduct')
    .filter((id) => holds(where, id));
}
