// A TemplateRule as a modeller reads it: names pick a record, and the rest is asked of that record.
import { shortened } from '../../../common/wording.js';
import { distinct } from '../../../ifc/elements/records.js';
import type { Cause } from '../../checks/verdict.js';
import {
  fixedValues,
  operandsOf,
  SELF,
  type Condition,
  type Operand,
  type Term,
} from '../expression/condition.js';
import { conjunctsOf, termsOf } from '../expression/logic.js';
import type { Logic } from '../expression/syntax.js';
import type { Branches, Place } from '../template/branches.js';
import { slotsOf, type Row } from '../template/rows.js';
import { alternatives, namedLabel, namedSubject, soughtLabel } from '../template/wording.js';

/** One of the parts of an expression that must all hold. */
export interface RulePart {
  readonly logic: Logic<Term>;
  /** The first rule id that it is about, and where that lies. */
  readonly slot: number;
  readonly place: Place | undefined;
  /** The names that it fixes, if it picks a related record such as a property set. */
  readonly names: readonly string[] | undefined;
  readonly text: string;
}

/** The parts that pick come first, outermost first, in whatever order the author wrote them. */
export function partsOf({ logic: whole, ruleIds }: Condition, branches: Branches): RulePart[] {
  const operandText = ({ slot, metric }: Operand): string =>
    `${ruleIds[slot] ?? 'SELF'}${metric === 'Value' ? '' : `[${metric}]`}`;
  const textOf = (logic: Logic<Term>): string => {
    if (logic.kind === 'not') return `NOT (${textOf(logic.operand)})`;
    if (logic.kind === 'chain')
      return `(${textOf(logic.first)}${logic.rest.map(([joint, each]) => ` ${joint.toUpperCase()} ${textOf(each)}`).join('')})`;
    const { left, operator, right } = logic;
    const value =
      right.kind === 'operand'
        ? operandText(right)
        : `${right.pattern ? 'reg' : ''}${alternatives([right])}`;
    return `${operandText(left)} ${operator} ${value}`;
  };
  const parts = conjunctsOf(whole).map((logic): RulePart => {
    const slot = termsOf(logic)[0]?.left.slot ?? SELF;
    const place = branches.placeOf(slot);
    const values = fixedValues(logic, slot);
    const picks = place?.attribute.name === 'Name' && place.way.length > 1;
    const names = picks ? values?.map(({ text }) => text) : undefined;
    return { logic, slot, place, names, text: alternatives(values) ?? shortened(textOf(logic)) };
  });
  const rank = ({ names, place }: RulePart): number =>
    (names && place?.way.length) ?? Number.MAX_SAFE_INTEGER;
  return parts.sort((a, b) => rank(a) - rank(b));
}

/** Words the failure of `part` on the closest paths. `noun` is what the checked record is called. */
export function faultOf(
  part: RulePart,
  parts: readonly RulePart[],
  closest: readonly Row[],
  noun: string,
): Pick<Cause, 'title' | 'reason'> {
  const { slot, place, names, text } = part;
  const owner = parts
    .slice(0, parts.indexOf(part))
    .findLast((each) => each.names && each.place && each.place.beneath & slotsOf(slot));
  const isOfType = place?.way.slice(2).some(({ name }) => name === 'RelatingType');
  const subject =
    owner?.names && owner.place
      ? namedSubject(owner.place.attribute.parent.noun, owner.names)
      : `The ${noun}${isOfType ? "'s type" : ''}`;
  if (names && place)
    return {
      title: `${subject} has no ${namedLabel(place.attribute.parent.noun, names)}`,
      reason: 'MISSING',
    };
  const terms = termsOf(part.logic);
  const slots = distinct(terms.flatMap(operandsOf).map((operand) => operand.slot));
  const label = labelOf(place) ?? 'value';
  if (slots.every((each) => each !== SELF && closest.every((row) => !row[each]))) {
    return {
      title:
        slots.length === 1 ? `${subject} has no ${label}` : `${subject} has nothing for ${text}`,
      reason: 'MISSING',
    };
  }
  const isRepeat = terms.every(
    ({ left, operator, right }) =>
      left.metric === 'Unique' &&
      right.kind !== 'operand' &&
      /true/i.test(right.text) === (operator === '='),
  );
  const fault = isRepeat
    ? `has the same ${label} as another`
    : slots.length === 1 && place
      ? `has the wrong ${label}; expected ${text}`
      : `does not meet ${text}`;
  return { title: `${subject} ${fault}`, reason: 'INVALID' };
}

/** `material name`, `area value`, `type`. */
export function labelOf(place: Place | undefined): string | undefined {
  if (!place) return undefined;
  const { attribute, way } = place;
  const label = soughtLabel(attribute).replace(/^relat(ing|ed) /, '');
  return way.length > 1 && attribute.name === 'Name' ? `${attribute.parent.noun} ${label}` : label;
}
