import type { RecordReader } from '../../../ifc/model.js';
import {
  isEnumeration,
  isList,
  isReference,
  isTyped,
  textOf,
  type StepId,
  type Value,
} from '../../../ifc/values.js';
import type { Json } from '../../checks/verdict.js';
import type { RuleMessage } from '../concept-template.js';
import { shortened } from '../diagnostics.js';
import { plain, type Bound } from '../expression/compare.js';
import { SELF, type Condition, type Term } from '../expression/condition.js';
import type { Logic } from '../expression/syntax.js';

const MAX_LISTED = 12;
const MAX_LIST_LENGTH = 20;

/** `a, b or c`, cut short if it is long. */
export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  const all = [...new Set(words)];
  const rest = all.length - MAX_LISTED;
  const shown = rest > 1 ? [...all.slice(0, MAX_LISTED), `${rest} more`] : all;
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} ${conjunction} ${last}` : last;
}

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
  if (/^Is\w+By$/.test(name)) return name;
  return name
    .replace(/^Representation(?=Type$|Identifier$)|^Has(?=[A-Z])/, '')
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase();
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
  const valuesOf = (part: Logic<Term>): (string | undefined)[] => {
    if (part.kind === 'not') return [undefined];
    if (part.kind === 'chain') {
      const rest = part.rest.flatMap(([connective, each]) =>
        connective === 'or' ? valuesOf(each) : [undefined],
      );
      return [...valuesOf(part.first), ...rest];
    }
    const { left, operator, right } = part;
    const isPlain = left.slot === SELF && left.metric === 'Value' && operator === '=';
    if (!isPlain || right.kind === 'operand' || right.kind === 'pattern') return [undefined];
    return [
      right.kind === 'number' || right.kind === 'logical' ? right.text : inQuotes(right.text),
    ];
  };
  const values = valuesOf(logic);
  return values.every((value) => value !== undefined)
    ? listed(values, 'or')
    : shortened(source.text);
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
