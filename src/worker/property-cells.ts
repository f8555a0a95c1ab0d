// Properties and attributes as columns of a table.
import { cached } from '../common/cached.js';
import { nearMatches } from '../common/near-matches.js';
import { MATERIAL_DEFINITIONS } from '../ifc/elements/material-properties.js';
import {
  plainValuesOf,
  type PropertyName,
  type Scalar,
} from '../ifc/elements/properties/property.js';
import type { StepId } from '../ifc/values.js';
import {
  kindOf,
  lookUpOf,
  setEntityOf,
  soleValue,
  spell,
  termsBySet,
  type Term,
  type ValueKind,
  type ValueName,
  type ValueSource,
} from '../selection/values.js';
import type { OpenModel } from './open-model.js';
import { summedSlice, type Slice, type SliceRequest } from './slices.js';

export type PropertyType = ValueKind;

export interface ChosenProperty {
  /** Null if this model does not hold it. */
  readonly name: ValueName | null;
  readonly type: PropertyType;
}

export interface LabelSearch {
  /** The name that the label stands for. */
  readonly name: ValueName | null;
  /** If there is none: what may have been meant. */
  readonly suggestions: readonly string[];
}

export interface PropertyForms {
  /** An element with several values counts as text. */
  readonly types: readonly PropertyType[];
  /** Those of its numbers; null for a plain number. */
  readonly units: readonly (string | null)[];
}

/** Both a set's name and a property's may hold dots, so `Set.Name` is never split blindly. */
export function isCalled({ set, name }: PropertyName, label: string): boolean {
  return label === name || label === `${set}.${name}`;
}

/** Its last slice is the one that finds the name. */
export function labelSearch(
  open: OpenModel,
  request: SliceRequest & { readonly label: string; readonly source?: ValueSource },
): Slice<LabelSearch> {
  const { label, source } = request;
  const { sets } = open.elements.properties;
  const slice = summedSlice(
    open.model.idsOf(setEntityOf(source)),
    request,
    (ids): LabelSearch[] => {
      const met = new Map<string, Set<string>>();
      const labels = new Set<string>();
      for (const setId of ids) {
        open.checkpoint();
        const set = sets.nameOf(setId);
        const names = cached(met, set, () => new Set());
        for (const name of sets.namesIn(setId)) {
          if (names.has(name)) continue;
          names.add(name);
          if (isCalled({ set, name }, label))
            return [{ name: { source, set: label === name ? null : set, name }, suggestions: [] }];
          labels.add(name).add(`${set}.${name}`);
        }
      }
      return [{ name: null, suggestions: nearMatches(label, labels) }];
    },
  );
  return slice.items[0]?.name ? { ...slice, next: null } : slice;
}

/** The forms are those of the whole model, so that a column's type does not depend on the filter. */
export function propertyForms(
  open: OpenModel,
  request: SliceRequest & { readonly name: ValueName },
): Slice<PropertyForms> {
  const { name } = request;
  const termsOf = termReader(open, name);
  const holders =
    name.source === 'materialProperty' ? MATERIAL_DEFINITIONS : ['IfcObjectDefinition'];
  return summedSlice(
    holders.flatMap((entity) => open.model.idsOf(entity)),
    request,
    (ids) => {
      const types = new Set<PropertyType>();
      const units = new Set<string | null>();
      for (const id of ids) {
        open.checkpoint();
        const terms = termsOf(id);
        if (!terms[0]) continue;
        const type = typeOf(terms, name);
        types.add(type);
        if (type === 'number') units.add(terms[0].unit);
      }
      return [{ types: [...types], units: [...units] }];
    },
  );
}

/** The kinds of value that the model has under a name. It stops once it has met all the wanted ones. */
export function valueKinds(
  open: OpenModel,
  { name, wanted }: { readonly name: ValueName; readonly wanted: readonly ValueKind[] },
): ValueKind[] {
  const { sets } = open.elements.properties;
  const isAttribute = name.source === 'attribute';
  const read = isAttribute
    ? lookUpOf(open.elements, name)
    : (id: StepId) =>
        name.set == null || sets.nameOf(id) === name.set ? sets.read(id, name.name) : [];
  const kinds = new Set<ValueKind>();
  for (const id of open.model.idsOf(
    isAttribute ? 'IfcObjectDefinition' : setEntityOf(name.source),
  )) {
    open.checkpoint();
    for (const property of read(id)) {
      const isLogical = /^(Ifc)?Logical$/i.test(property.valueType ?? '');
      for (const { value } of plainValuesOf(property))
        kinds.add(isLogical ? 'boolean' : kindOf(value));
    }
    if (wanted.every((kind) => kinds.has(kind))) break;
  }
  return [...kinds];
}

export function cellReader(
  open: OpenModel,
  { name, type }: ChosenProperty,
): (id: StepId) => Scalar | null {
  if (!name) return () => null;
  const termsOf = termReader(open, name);
  return (id) => {
    const terms = termsOf(id);
    if (!terms[0]) return null;
    if (type === 'text') return spell(terms, '; ');
    return typeOf(terms, name) === type ? terms[0].value : null;
  };
}

function termReader({ model, elements }: OpenModel, name: ValueName): (id: StepId) => Term[] {
  const lookUp = lookUpOf(elements, name);
  return (id) => termsBySet(model, lookUp(id)).flat();
}

/** An attribute's column of numbers is always in SI, so a number in an unknown unit is text there. */
function typeOf(terms: readonly Term[], { source }: ValueName): PropertyType {
  const sole = soleValue(terms);
  return !sole || (sole.unconverted && source === 'attribute') ? 'text' : kindOf(sole.value);
}
