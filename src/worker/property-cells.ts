// Properties as columns of the elements table.
import { nearMatches } from '../common/near-matches.js';
import {
  plainValuesOf,
  type PlainValue,
  type PropertyName,
  type Scalar,
} from '../ifc/elements/properties/property.js';
import type { StepId } from '../ifc/values.js';
import type { OpenModel } from './open-model.js';
import { summedSlice, type Slice, type SliceRequest } from './slices.js';

export type PropertyType = 'text' | 'number' | 'boolean';

export interface ChosenProperty {
  /** Null if this model does not hold it. */
  readonly name: PropertyName | null;
  readonly type: PropertyType;
}

export interface LabelSearch {
  /** The name that the label stands for. */
  readonly name: PropertyName | null;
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
  request: SliceRequest & { readonly label: string },
): Slice<LabelSearch> {
  const { label } = request;
  const slice = summedSlice(
    open.model.idsOf('IfcPropertySetDefinition'),
    request,
    (ids): LabelSearch[] => {
      const labels = new Set<string>();
      for (const setId of ids) {
        open.checkpoint();
        for (const { set, name } of open.elements.properties.sets.read(setId)) {
          if (isCalled({ set, name }, label))
            return [{ name: { set: label === name ? null : set, name }, suggestions: [] }];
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
  request: SliceRequest & { readonly name: PropertyName },
): Slice<PropertyForms> {
  const valuesOf = valueReader(open, request.name);
  return summedSlice(open.model.idsOf('IfcObjectDefinition'), request, (ids) => {
    const types = new Set<PropertyType>();
    const units = new Set<string | null>();
    for (const id of ids) {
      open.checkpoint();
      const [first, ...others] = valuesOf(id);
      if (!first) continue;
      const type = others.length > 0 ? 'text' : typeOf(first.value);
      types.add(type);
      if (type === 'number') units.add(first.unit);
    }
    return [{ types: [...types], units: [...units] }];
  });
}

export function cellReader(
  open: OpenModel,
  { name, type }: ChosenProperty,
): (id: StepId) => Scalar | null {
  if (!name) return () => null;
  const valuesOf = valueReader(open, name);
  return (id) => {
    const values = valuesOf(id);
    const [first] = values;
    if (!first) return null;
    if (type === 'text') return values.map(spelt).join('; ');
    return values.length === 1 && typeOf(first.value) === type ? first.value : null;
  };
}

/** Two sets that give one value give it once. */
function valueReader({ elements }: OpenModel, name: PropertyName): (id: StepId) => PlainValue[] {
  const lookUp = elements.properties.named(name);
  return (id) => {
    const values = lookUp(id).flatMap(plainValuesOf);
    return [...new Map(values.map((value) => [spelt(value), value])).values()];
  };
}

function typeOf(value: Scalar): PropertyType {
  if (typeof value === 'boolean') return 'boolean';
  return Number.isFinite(value) ? 'number' : 'text';
}

function spelt({ value, unit }: PlainValue): string {
  return unit === null ? String(value) : `${value} ${unit}`;
}
