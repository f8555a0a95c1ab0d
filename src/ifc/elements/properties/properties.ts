import { LRUCache } from 'lru-cache';
import { BoundedMap } from '../../../common/bounded-map.js';
import { cached } from '../../../common/cached.js';
import type { RecordReader } from '../../model.js';
import type { StepId } from '../../values.js';
import { recordAt, recordsAt, withoutRepeats } from '../records.js';
import { DEFINES, TYPES, type Relationships } from '../relationships.js';
import type { Units } from '../units/units.js';
import { PropertySetReader } from './property-set.js';
import type { Property, PropertyName } from './property.js';

const MAX_CACHED_PROPERTIES = 5000;
const MAX_CACHED_NAMES = 16;
const NONE: readonly Property[] = [];

type PropertiesOf = (id: StepId) => readonly Property[];

/** The properties and quantities of the elements of one model revision. */
export class Properties {
  readonly sets: PropertySetReader;
  /** An element's own, then those of its type that it does not override. */
  readonly of: PropertiesOf;
  readonly #recentNames = new LRUCache<string, PropertiesOf>({ max: MAX_CACHED_NAMES });
  // One entry for each element.
  readonly #setsByElement = new Map<StepId, readonly StepId[]>();

  constructor(
    private readonly model: RecordReader,
    private readonly relationships: Relationships,
    units: Units,
  ) {
    this.sets = new PropertySetReader(model, units);
    this.of = this.#merging(remembering((setId) => this.sets.read(setId)));
  }

  /** Looks one name up in many elements, and remembers what it found for the next query. */
  named({ set, name }: PropertyName): PropertiesOf {
    const key = JSON.stringify([set ?? null, name]);
    return cached<string, PropertiesOf>(this.#recentNames, key, () => {
      const read = remembering((setId) => this.sets.read(setId, name));
      const merged = this.#merging((setId) =>
        set == null || this.sets.nameOf(setId) === set ? read(setId) : NONE,
      );
      const isWanted = (property: Property): boolean =>
        property.name === name && (set == null || property.set === set);
      const found = new Map<StepId, readonly Property[]>();
      return (id) =>
        cached(found, id, () => {
          const all = merged(id);
          return all.every(isWanted) ? all : all.filter(isWanted);
        });
    });
  }

  /** What an element has, of the properties that `read` gives for each set. */
  #merging(read: PropertiesOf): PropertiesOf {
    const inSetsOf: PropertiesOf = (id) => {
      const found: Property[] = [];
      for (const setId of this.setsOf(id)) for (const each of read(setId)) found.push(each);
      // The copy has no room to grow, and so takes a fraction of the memory.
      return found.length > 0 ? found.slice() : NONE;
    };
    const inheritedFrom = remembering((type) =>
      inSetsOf(type).map((property) => ({ ...property, fromType: true })),
    );
    return (id) => {
      const own = overlay(this.overridesOf(id), inSetsOf(id));
      const [type] = this.relationships.relating(id, TYPES);
      return type === undefined || type === id ? own : overlay(own, inheritedFrom(type));
    };
  }

  /** The sets that it has itself, and not through its type. */
  setsOf(id: StepId): readonly StepId[] {
    return cached(this.#setsByElement, id, () =>
      withoutRepeats(
        recordsAt(this.model, id, 'HasPropertySets', 'IfcPropertySetDefinition').concat(
          this.relationships.relating(id, DEFINES),
        ),
      ),
    );
  }

  /** IFC2X3 lets one element override single members of a shared set. */
  overridesOf(id: StepId): Property[] {
    const { model } = this;
    return model.referrers(id, 'IfcRelOverridesProperties', DEFINES.related).flatMap((record) => {
      const setId = recordAt(model, record, DEFINES.relating);
      const members = recordsAt(model, record, 'OverridingProperties');
      return setId === null ? [] : this.sets.readMembers(setId, members);
    });
  }
}

/** A type, and many a set, is shared by many elements. */
function remembering(read: PropertiesOf): PropertiesOf {
  const recent = new BoundedMap<StepId, readonly Property[]>(
    MAX_CACHED_PROPERTIES,
    (properties) => properties.length + 1,
  );
  return (id) => recent.get(id) ?? recent.set(id, read(id));
}

export function overlay(
  upper: readonly Property[],
  lower: readonly Property[],
): readonly Property[] {
  if (upper.length === 0 || lower.length === 0) return upper.length === 0 ? lower : upper;
  const taken = new Map<string, Set<string>>();
  for (const { set } of lower) if (!taken.has(set)) taken.set(set, new Set());
  for (const { set, name } of upper) taken.get(set)?.add(name);
  return upper.concat(lower.filter(({ set, name }) => !taken.get(set)?.has(name)));
}
