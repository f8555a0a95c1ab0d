import type { StepId } from '../../values.js';

export type Scalar = string | number | boolean;

export type PropertyValue =
  Scalar | null | readonly PropertyValue[] | { readonly [key: string]: PropertyValue };

export type PropertyKind =
  'SINGLE' | 'ENUMERATED' | 'BOUNDED' | 'LIST' | 'TABLE' | 'REFERENCE' | 'QUANTITY';

/** What one property record holds. */
export interface PropertyContent {
  readonly kind: PropertyKind;
  readonly value: PropertyValue;
  /** Such as IfcLabel or IfcLengthMeasure. */
  readonly valueType: string | null;
  readonly unit: string | null;
  /** The shape of `value`, in SI. Null if it holds no number, or if its unit is not known. */
  readonly siValue: PropertyValue;
  readonly siUnit: string | null;
}

/** A property or a quantity of an element. Plain data, so that it can cross threads. */
export interface Property extends PropertyContent {
  readonly expressId: StepId;
  /** The record of its set, as two sets may have one name. */
  readonly setId: StepId;
  readonly set: string;
  readonly name: string;
  readonly fromType: boolean;
}

/** A property or a quantity, by its exact name. With no set, it may be in any. */
export interface PropertyName {
  readonly set?: string | null;
  readonly name: string;
}

/** One of a property's values, as filters, groups and totals take it. */
export interface PlainValue {
  readonly value: Scalar;
  readonly unit: string | null;
  /** True for a number that is left as the file has it, as its unit is not known. */
  readonly unconverted: boolean;
}

/** The one value of most properties; each member of a list, a range or a table's defined column. */
export function plainValuesOf({ kind, value, unit, siValue, siUnit }: Property): PlainValue[] {
  const inSi = siValue !== null;
  return scalarsIn(kind, inSi ? siValue : value).map((scalar) =>
    typeof scalar === 'number'
      ? { value: scalar, unit: inSi ? siUnit : unit, unconverted: !inSi }
      : { value: scalar, unit: null, unconverted: false },
  );
}

function scalarsIn(kind: PropertyKind, value: PropertyValue | undefined): Scalar[] {
  if (value == null) return [];
  if (typeof value !== 'object') return [value];
  if ('definedValues' in value) return scalarsIn(kind, value.definedValues);
  // A record with no name is a value all the same.
  if (kind === 'REFERENCE' && 'name' in value) return scalarsIn(kind, value.name ?? value.ifcType);
  return Object.values(value).flatMap((member: PropertyValue) => scalarsIn(kind, member));
}
