import { isSlip } from '../../../common/near-matches.js';
import { listed, shortened } from '../../../common/wording.js';
import type { RecordReader } from '../../../ifc/model.js';
import { findEntity } from '../../../ifc/schema/schema.js';
import {
  isEnumeration,
  isList,
  isReference,
  isTyped,
  textOf,
  type StepId,
  type Value,
} from '../../../ifc/values.js';
import type { Json, RuleMessage } from '../../checks/verdict.js';
import { plain, type Bound } from '../expression/compare.js';
import { fixedValues, SELF, type Benchmark, type Condition } from '../expression/condition.js';
import type { AttributeNode } from './nodes.js';

const MAX_LIST_LENGTH = 20;

/** What the inverse attributes lead to whose own names would tell a modeller nothing. */
const RELATED = new Map(
  Object.entries({
    IsTypedBy: 'type',
    IsDefinedBy: 'properties',
    ContainedInStructure: 'spatial container',
    ContainsElements: 'contents',
    Decomposes: 'whole',
    IsDecomposedBy: 'parts',
    Nests: 'host',
    IsNestedBy: 'nested parts',
    IsGroupedBy: 'members',
    FillsVoids: 'opening to fill',
    VoidsElements: 'element to void',
    BoundedBy: 'space boundaries',
    StyledByItem: 'style',
  }),
);

export function inQuotes(text: string): string {
  return `'${shortened(text)}'`;
}

/** `Surface representation #412`, or `IfcPropertySet #7 'Pset_WallCommon'`. */
export function recordLabel(model: RecordReader, id: StepId): string {
  const entity = model.entityOf(id);
  if (!entity) return `#${id}`;
  if (entity.lineage.has('IfcRepresentation')) {
    const identifier = textOf(model.attribute(id, 'RepresentationIdentifier'));
    return `${identifier ? `${shortened(identifier)} representation` : 'Representation'} #${id}`;
  }
  const name = textOf(model.attribute(id, 'Name'));
  return `${entity.name} #${id}${name ? ` ${inQuotes(name)}` : ''}`;
}

/** `OuterCurve` reads `outer curve`, and a representation's `RepresentationType` just `type`. */
export function attributeLabel(name: string): string {
  return (
    RELATED.get(name) ??
    spaced(name.replace(/^Representation(?=Type$|Identifier$)|^Has(?=[A-Z])/, ''))
  );
}

/** `IfcPropertySet` reads `property set`. Several entities, or a very general one, read `element`. */
export function nounOf(...entities: readonly string[]): string {
  const name = entities.length === 1 ? findEntity(entities[0] ?? '')?.name : undefined;
  return !name || /^Ifc(Root|Object|ObjectDefinition|Product)$/.test(name)
    ? 'element'
    : spaced(name.slice(3));
}

/** What a rule looks for, as a modeller calls it: `type`, and not IfcRelDefinesByType. */
export function soughtLabel({ name, entities: [first] }: AttributeNode): string {
  const related = /^IfcRel(?:DefinesBy|Associates|AssignsTo)(\w+)/.exec(first?.name ?? '')?.[1];
  return related ? spaced(related) : attributeLabel(name);
}

/** `FireRating`, or `material 'Oak'`: properties and their sets are known by name alone. */
export function namedLabel(noun: string, names: readonly string[]): string {
  return /property|quantity/.test(noun)
    ? listed(names.map(shortened), 'or')
    : `${noun} ${listed(names.map(inQuotes), 'or')}`;
}

/** The start of a sentence about the record that a rule has picked by name. */
export function namedSubject(noun: string, names: readonly string[]): string {
  return namedLabel(noun, names).replace(new RegExp(`^(?=${noun} ')`), 'The ');
}

/** `It has 'Fire Rating'.`, if one of the names that are there may be a slip for a wanted one. */
export function slipHint(wanted: readonly string[], found: readonly string[]): string | null {
  const slips = found.filter((name) => wanted.some((each) => isSlip(name, each)));
  return slips.length > 0 ? `It has ${listed(slips.map(inQuotes), 'and')}.` : null;
}

function spaced(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
}

export function valueLabel({ value, entity }: Bound): string {
  if (isReference(value)) return entity ? `${entity.name} #${value.id}` : `#${value.id}`;
  const bare = plain(value);
  if (typeof bare === 'string') return inQuotes(bare);
  if (typeof bare === 'boolean') return bare ? 'TRUE' : 'FALSE';
  return isEnumeration(bare) ? bare.value : JSON.stringify(jsonOf(bare));
}

export function jsonOf(value: Value): Json {
  if (isList(value)) {
    const rest = value.length - MAX_LIST_LENGTH;
    const shown = value.slice(0, MAX_LIST_LENGTH).map(jsonOf);
    return rest > 0 ? [...shown, `… ${rest} more`] : shown;
  }
  if (isReference(value)) return `#${value.id}`;
  if (isTyped(value)) return jsonOf(value.value);
  return isEnumeration(value) ? value.value : value;
}

/** A record is given as the name of its entity. */
export function jsonOfBound({ value, entity }: Bound): Json {
  return entity?.name ?? jsonOf(value);
}

/** `'A' or 'B'` for a constraint that only lists values; any other as it is written. */
export function expectation({ logic, source }: Condition): string {
  return alternatives(fixedValues(logic, SELF)) ?? shortened(source.text);
}

export function alternatives(values: readonly Benchmark[] | undefined): string | undefined {
  return (
    values &&
    listed(
      values.map(({ kind, text }) =>
        kind === 'number' || kind === 'logical' ? text : inQuotes(text),
      ),
      'or',
    )
  );
}

/** The author's own words for an outcome, in English if there is a choice. */
export function authorsMessage(messages: readonly RuleMessage[], holds: boolean): string | null {
  const states = holds ? ['success'] : ['failure', 'warning'];
  const fitting = messages.filter(({ state }) => states.includes(state));
  return (fitting.find(({ lang }) => lang.startsWith('en')) ?? fitting[0])?.text ?? null;
}

/** Joins sentences, of which an author's may lack its full stop. */
export function sentences(parts: readonly (string | null)[]): string {
  return [...new Set(parts)]
    .flatMap((part) => (part ? part.replace(/(?<![.!?])$/, '.') : []))
    .join(' ');
}
