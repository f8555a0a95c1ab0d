import { cached } from '../../../common/cached.js';
import { nearMatches } from '../../../common/near-matches.js';
import type { Elements } from '../elements.js';
import { isA } from '../records.js';
import type { PropertyKind, PropertyName } from './property.js';

export interface CatalogEntry {
  readonly set: string;
  readonly name: string;
  readonly kinds: PropertyKind[];
  readonly valueTypes: string[];
  readonly siUnits: string[];
  /** The products that have it, of their own or from their type. */
  elementCount: number;
}

/** Every property that an object of the model has, in the order in which they are first met. */
export function catalogOf({ model, properties }: Elements, checkpoint: () => void): CatalogEntry[] {
  const sets = new Map<string, Map<string, CatalogEntry>>();
  for (const id of model.idsOf('IfcObjectDefinition')) {
    checkpoint();
    const held = new Set<CatalogEntry>();
    for (const { set, name, kind, valueType, siUnit } of properties.of(id)) {
      const entries = cached(sets, set, () => new Map());
      const entry = cached(entries, name, () => ({
        set,
        name,
        kinds: [],
        valueTypes: [],
        siUnits: [],
        elementCount: 0,
      }));
      note(entry.kinds, kind);
      note(entry.valueTypes, valueType);
      note(entry.siUnits, siUnit);
      held.add(entry);
    }
    if (isA(model, id, 'IfcProduct')) for (const entry of held) entry.elementCount++;
  }
  return [...sets.values()].flatMap((entries) => [...entries.values()]);
}

function note<T>(values: T[], value: T | null): void {
  if (value !== null && !values.includes(value)) values.push(value);
}

/** How much of a property's name a model knows, and what may have been meant by the rest. */
export interface NameSearch {
  readonly known: 'PROPERTY' | 'SET' | 'NOTHING';
  readonly nearSets: readonly string[];
  readonly nearNames: readonly string[];
}

/** Stops at the first set that holds the name, which for a real name is soon. */
export function searchName(
  { model, properties: { sets } }: Elements,
  { set, name }: PropertyName,
  checkpoint: () => void,
  setEntity = 'IfcPropertySetDefinition',
): NameSearch {
  const setNames = new Set<string>();
  const names = new Set<string>();
  for (const setId of model.idsOf(setEntity)) {
    checkpoint();
    const setName = sets.nameOf(setId);
    setNames.add(setName);
    if (set != null && setName !== set) continue;
    for (const each of sets.namesIn(setId)) names.add(each);
    if (names.has(name)) return { known: 'PROPERTY', nearSets: [], nearNames: [] };
  }
  return {
    known: set == null || setNames.has(set) ? 'SET' : 'NOTHING',
    nearSets: set == null ? [] : nearMatches(set, setNames),
    nearNames: nearMatches(name, names),
  };
}
