import { BoundedMap } from '../../../common/bounded-map.js';
import { UserError } from '../../../common/errors.js';
import type { RecordReader } from '../../model.js';
import { referencesIn, type StepId } from '../../values.js';
import { ifcTypeOf, isA, recordsAt, textAt, withoutRepeats } from '../records.js';
import type { Units } from '../units/units.js';
import { ContentReader } from './content.js';
import type { Property, PropertyContent } from './property.js';

const MAX_CACHED_CONTENTS = 5000;
const MAX_NESTING = 1000;
const MAX_NESTED_MEMBERS = 100_000;

/** The attribute that holds the members of a set or of a complex property. */
const MEMBERS = new Map([
  ['IfcPropertySet', 'HasProperties'],
  ['IfcComplexProperty', 'HasProperties'],
  ['IfcElementQuantity', 'Quantities'],
  ['IfcPhysicalComplexQuantity', 'HasQuantities'],
  ['IfcMaterialProperties', 'Properties'],
  ['IfcExtendedMaterialProperties', 'ExtendedProperties'],
  ['IfcProfileProperties', 'Properties'],
]);

const PREDEFINED = ['IfcPropertySetDefinition', 'IfcMaterialProperties'];

/** Flattens property sets: a member of a complex property is named Parent.Child. */
export class PropertySetReader {
  readonly #content: ContentReader;
  // Exporters share equal properties between thousands of sets.
  readonly #contents = new BoundedMap<StepId, PropertyContent | undefined>(MAX_CACHED_CONTENTS);

  constructor(
    private readonly model: RecordReader,
    private readonly units: Units,
  ) {
    this.#content = new ContentReader(model, units);
  }

  nameOf(setId: StepId): string {
    return textAt(this.model, setId, 'Name') ?? ifcTypeOf(this.model, setId);
  }

  /** With `only`, the other members' values are never decoded. */
  read(setId: StepId, only?: string): Property[] {
    const members = this.membersOf(setId);
    if (members) return this.readMembers(setId, members, only);
    return this.#predefined(setId).filter(({ name }) => only === undefined || name === only);
  }

  /** The names of what `read` gives. No member's value is decoded. */
  namesIn(setId: StepId): string[] {
    const members = this.membersOf(setId);
    if (!members) return this.#predefined(setId).map(({ name }) => name);
    const names: string[] = [];
    this.#flatten(setId, members, (id, name) => {
      if (this.#content.canRead(id)) names.push(name);
    });
    return names;
  }

  /** The records in a set or a complex property; undefined for a record that holds its values itself. */
  membersOf(id: StepId): StepId[] | undefined {
    const attribute = MEMBERS.get(ifcTypeOf(this.model, id));
    return attribute === undefined ? undefined : recordsAt(this.model, id, attribute);
  }

  readMembers(setId: StepId, members: StepId[], only?: string): Property[] {
    const found: Property[] = [];
    let set: string | undefined;
    this.#flatten(setId, members, (expressId, name) => {
      const content =
        only === undefined || name === only ? this.#contentOf(expressId, setId) : null;
      if (!content) return;
      set ??= this.nameOf(setId);
      const { kind, value, valueType, unit, siValue, siUnit } = content;
      // Spreading `content` would take as long as all the rest.
      found.push({
        expressId,
        setId,
        set,
        name,
        kind,
        value,
        valueType,
        unit,
        siValue,
        siUnit,
        fromType: false,
      });
    });
    return found;
  }

  #contentOf(id: StepId, setId: StepId): PropertyContent | undefined {
    if (!this.units.areUniform) return this.#content.within(setId).ofRecord(id);
    return this.#contents.get(id) ?? this.#contents.set(id, this.#content.ofRecord(id));
  }

  #flatten(setId: StepId, members: StepId[], take: (id: StepId, name: string) => void): void {
    let path: Set<StepId> | undefined;
    let nested = 0;
    const visit = (ids: StepId[], prefix: string): void => {
      for (const id of withoutRepeats(ids)) {
        const name = prefix + (textAt(this.model, id, 'Name') ?? '');
        const inner = this.membersOf(id);
        if (!inner) take(id, name);
        else if (!(path ??= new Set([setId])).has(id)) {
          nested += inner.length;
          if (path.size > MAX_NESTING || nested > MAX_NESTED_MEMBERS) throw tooComplex(setId);
          path.add(id);
          visit(inner, `${name}.`);
          path.delete(id);
        }
      }
    };
    visit(members, '');
  }

  /** Sets such as IfcDoorLiningProperties hold their values in attributes. */
  #predefined(setId: StepId): Property[] {
    const entity = this.model.entityOf(setId);
    if (!entity || !PREDEFINED.some((kind) => isA(this.model, setId, kind))) return [];
    const inherited = this.model.schema.entity('IfcRoot')?.attributes;
    const set = this.nameOf(setId);
    return [...entity.attributes.values()]
      .filter(({ name }) => {
        const value = this.model.attribute(setId, name);
        return !inherited?.has(name) && value !== null && referencesIn(value).length === 0;
      })
      .map((attribute) => ({
        expressId: setId,
        setId,
        set,
        name: attribute.name,
        ...this.#content.ofAttribute(setId, attribute),
        fromType: false,
      }));
  }
}

function tooComplex(setId: StepId): UserError {
  return new UserError(
    'PROPERTY_SET_TOO_COMPLEX',
    `The complex properties of property set #${setId} nest more than ${MAX_NESTING} deep, or unfold to more than ${MAX_NESTED_MEMBERS} members.`,
  );
}
