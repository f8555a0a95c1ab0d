// A record's properties as IDS sees them: by set name, its own over its type's, and none from within
// a complex property. A record's sets are gathered once, however many facets ask.
import { BoundedMap } from '../../../common/bounded-map.js';
import { cached, lastCached } from '../../../common/cached.js';
import type { Elements } from '../../../ifc/elements/elements.js';
import { resourceSetsOf } from '../../../ifc/elements/material-properties.js';
import { ContentReader } from '../../../ifc/elements/properties/content.js';
import type { Property, PropertyContent } from '../../../ifc/elements/properties/property.js';
import { isA, textAt } from '../../../ifc/elements/records.js';
import { isList, isTyped, type StepId } from '../../../ifc/values.js';
import { valuesIn, type ModelValue } from './values.js';

export interface Member {
  readonly expressId: StepId;
  readonly name: string;
  /** Null for a complex or a reference property, which IDS cannot check. */
  values(): readonly ModelValue[] | null;
}

/** A record's sets of one name. */
export class NamedSet {
  readonly own: StepId[] = [];
  readonly inherited: StepId[] = [];
  #members: readonly Member[] | undefined;

  constructor(
    readonly name: string,
    readonly expressId: StepId,
    private readonly read: (set: NamedSet) => readonly Member[],
  ) {}

  /** They are read when they are first asked for. */
  get members(): readonly Member[] {
    return (this.#members ??= this.read(this));
  }
}

const MAX_CACHED_MEMBERS = 5000;

export class PropertySets {
  readonly of = lastCached((id: StepId) => this.#gather(id));
  readonly #reader: ContentReader;
  // Exporters share equal properties between thousands of sets.
  readonly #members = new BoundedMap<StepId, Member>(MAX_CACHED_MEMBERS);

  constructor(private readonly elements: Elements) {
    this.#reader = new ContentReader(elements.model, elements.units);
  }

  #gather(id: StepId): ReadonlyMap<string, NamedSet> {
    const { elements } = this;
    const { model, properties } = elements;
    const own = isA(model, id, 'IfcRoot') ? properties.setsOf(id) : resourceSetsOf(model, id);
    const type = elements.typeOf(id) ?? id;
    const inherited = type === id ? [] : properties.setsOf(type);
    const overrides = properties.overridesOf(id);
    const read = (set: NamedSet): readonly Member[] => {
      const members = overlaid(this.#membersIn(set.own), this.#membersIn(set.inherited));
      if (overrides.length === 0) return members;
      const upper = overrides.filter((each) => each.set === set.name);
      return overlaid(
        upper.map((each) => this.#ofProperty(each)),
        members,
      );
    };
    const sets = new Map<string, NamedSet>();
    const setOf = (setId: StepId): NamedSet => {
      const name = properties.sets.nameOf(setId);
      return cached(sets, name, () => new NamedSet(name, setId, read));
    };
    for (const setId of own) setOf(setId).own.push(setId);
    for (const setId of inherited) if (!own.includes(setId)) setOf(setId).inherited.push(setId);
    return sets;
  }

  #membersIn(setIds: readonly StepId[]): Member[] {
    let members: Member[] = [];
    for (const id of setIds)
      members = members.length > 0 ? members.concat(this.#membersOf(id)) : this.#membersOf(id);
    return members;
  }

  #membersOf(setId: StepId): Member[] {
    const { properties, units } = this.elements;
    const ids = properties.sets.membersOf(setId);
    if (!ids) return properties.sets.read(setId).map((each) => this.#ofProperty(each));
    if (!units.areUniform) return ids.map((id) => this.#ofRecord(id, setId));
    return ids.map(
      (id) => this.#members.get(id) ?? this.#members.set(id, this.#ofRecord(id, setId)),
    );
  }

  #ofRecord(expressId: StepId, setId: StepId): Member {
    const reader = this.#reader.within(setId);
    let values: readonly ModelValue[] | null | undefined;
    return {
      expressId,
      name: textAt(this.elements.model, expressId, 'Name') ?? '',
      values: () => (values ??= this.#valuesOf(expressId, reader.ofRecord(expressId), reader)),
    };
  }

  #ofProperty(property: Property): Member {
    const { expressId, name, setId } = property;
    return {
      expressId,
      name,
      values: () => this.#valuesOf(expressId, property, this.#reader.within(setId)),
    };
  }

  #valuesOf(
    id: StepId,
    content: PropertyContent | undefined,
    reader: ContentReader,
  ): ModelValue[] | null {
    const { model } = this.elements;
    if (!content || content.kind === 'REFERENCE') return null;
    if (content.kind === 'LIST' || content.kind === 'ENUMERATED') {
      // The schemas want one data type in a list, but a file may not keep to that.
      const raw = model.attribute(id, content.kind === 'LIST' ? 'ListValues' : 'EnumerationValues');
      const types = isList(raw) ? raw.map((member) => (isTyped(member) ? member.type : null)) : [];
      return valuesIn(content, model.schema, types);
    }
    if (content.kind !== 'TABLE') return valuesIn(content, model.schema);
    // Each of a table's two columns has its own data type and unit.
    const columns = [...(model.entityOf(id)?.attributes.values() ?? [])].filter(({ name }) =>
      name.endsWith('Values'),
    );
    return columns.flatMap((column) => valuesIn(reader.ofAttribute(id, column), model.schema));
  }
}

function overlaid(upper: Member[], lower: Member[]): Member[] {
  if (upper.length === 0 || lower.length === 0) return upper.length === 0 ? lower : upper;
  const taken = new Set(upper.map(({ name }) => name));
  return [...upper, ...lower.filter(({ name }) => !taken.has(name))];
}
