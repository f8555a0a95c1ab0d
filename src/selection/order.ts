import { UserError } from '../common/errors.js';
import type { ModelCheck } from '../engine/checks/model-check.js';
import type { CheckQuery } from '../engine/checks/plan.js';
import type { TemplateOptions } from '../engine/checks/rule-set.js';
import {
  SEVERITIES,
  type ConformanceStatus,
  type FailureReason,
} from '../engine/checks/verdict.js';
import { storeyElevationOf, storeyNameOf, typeNameOf } from '../ifc/elements/details.js';
import {
  plainValuesOf,
  type PropertyName,
  type Scalar,
} from '../ifc/elements/properties/property.js';
import { ifcTypeOf, textAt } from '../ifc/elements/records.js';
import type { StepId } from '../ifc/values.js';
import { compareCodeUnits, compareScalars } from './compare.js';
import type { ValidateCheck } from './filter.js';
import { templateQuery, type Optional } from './input.js';
import type { Subject } from './subject.js';

export type OrderField =
  | 'NAME'
  | 'IFC_TYPE'
  | 'GLOBAL_ID'
  | 'EXPRESS_ID'
  | 'TAG'
  | 'TYPE_NAME'
  | 'STOREY'
  | 'MODEL'
  | 'PROPERTY'
  | 'CONFORMANCE';

export type ElementOrder = { readonly by: OrderField } & TemplateOptions &
  Optional<{
    direction: 'ASC' | 'DESC';
    property: PropertyName;
    template: string;
    rules: string;
    exchange: string;
  }>;

type KeyPart = readonly (Scalar | null)[];

/** One part for each order of the list. */
export type SortKey = readonly KeyPart[];

const MAX_ORDERS = 10;
/** What a modeller can fix comes first. */
const URGENCY: readonly (ConformanceStatus | FailureReason)[] = [
  'INVALID',
  'MISSING',
  'INDETERMINATE',
];

export function validateOrder(
  orderBy: readonly ElementOrder[],
  validateCheck: ValidateCheck,
): void {
  if (orderBy.length > MAX_ORDERS)
    throw invalidOrder(`orderBy takes at most ${MAX_ORDERS} orders.`);
  for (const order of orderBy) {
    if ((order.by === 'PROPERTY') !== (order.property != null)) {
      throw invalidOrder('An order by PROPERTY needs "property", and no other order takes it.');
    }
    const named = [order.template, order.rules].filter((name) => name != null);
    if (named.length !== Number(order.by === 'CONFORMANCE')) {
      throw invalidOrder(
        'An order by CONFORMANCE needs "template" or "rules", and no other order takes them.',
      );
    }
    if (named.length > 0) validateCheck(queryOf(order));
  }
}

export function sortKeyOf(subject: Subject, orderBy: readonly ElementOrder[], id: StepId): SortKey {
  return orderBy.map((order) => keyPartOf(subject, order, id));
}

/** Elements with no value come last, in either direction. */
export function compareSortKeys(orderBy: readonly ElementOrder[], a: SortKey, b: SortKey): number {
  for (const [index, { by, direction }] of orderBy.entries()) {
    for (const [position, x] of (a[index] ?? []).entries()) {
      const y = b[index]?.[position] ?? null;
      if (x === y) continue;
      if (x === null || y === null) return compareScalars(x, y);
      // Letter case and digits mean nothing special in a GlobalId.
      const order =
        by === 'GLOBAL_ID' ? compareCodeUnits(String(x), String(y)) : compareScalars(x, y);
      return direction === 'DESC' ? -order : order;
    }
  }
  return 0;
}

function keyPartOf(subject: Subject, order: ElementOrder, id: StepId): KeyPart {
  const { model, elements } = subject;
  switch (order.by) {
    case 'NAME':
      return [textAt(model, id, 'Name')];
    case 'IFC_TYPE':
      return [ifcTypeOf(model, id)];
    case 'GLOBAL_ID':
      return [textAt(model, id, 'GlobalId')];
    case 'EXPRESS_ID':
      return [id];
    case 'TAG':
      return [textAt(model, id, 'Tag')];
    case 'TYPE_NAME':
      return [typeNameOf(elements, id)];
    case 'STOREY':
      return [storeyElevationOf(elements, id), storeyNameOf(elements, id)];
    case 'MODEL':
      return [subject.modelId];
    case 'PROPERTY': {
      const found = order.property ? elements.properties.named(order.property)(id) : [];
      return [found.flatMap(plainValuesOf).find(({ unconverted }) => !unconverted)?.value ?? null];
    }
    case 'CONFORMANCE':
      return urgencyOf(subject.check(queryOf(order)), id);
  }
}

/** The rank of the record's worst finding. An error of any kind comes before a warning. */
function urgencyOf(check: ModelCheck, id: StepId): KeyPart {
  const last = SEVERITIES.length * URGENCY.length;
  const ranks = check.findingsOf(id).map((finding) => {
    if (finding.status === 'PASS') return last;
    const severity = SEVERITIES.indexOf(check.plan.requirement(finding.requirement).severity);
    return (
      severity * URGENCY.length + URGENCY.indexOf(check.reasonOf(id, finding) ?? finding.status)
    );
  });
  return [Math.min(last + 1, ...ranks)];
}

function queryOf(order: ElementOrder): CheckQuery {
  return order.rules == null
    ? templateQuery(order.template ?? '', order)
    : { ...order, rules: order.rules };
}

function invalidOrder(message: string): UserError {
  return new UserError('INVALID_ORDER', message);
}
