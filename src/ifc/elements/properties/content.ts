import type { RecordReader } from '../../model.js';
import type { Attribute, Entity } from '../../schema/schema.js';
import { isList, isTyped, type StepId, type Value } from '../../values.js';
import { ifcTypeOf, recordAt } from '../records.js';
import { unitRecordOf } from '../units/own-unit.js';
import { toSi, type Unit, type Units } from '../units/units.js';
import type { PropertyContent, PropertyKind, PropertyValue } from './property.js';
import { referenceNameOf } from './reference-name.js';

type Measured = Omit<PropertyContent, 'kind'>;

const NO_VALUE: Measured = {
  value: null,
  valueType: null,
  unit: null,
  siValue: null,
  siUnit: null,
};

const KINDS = new Map<string, PropertyKind>([
  ['IfcPropertySingleValue', 'SINGLE'],
  ['IfcPropertyListValue', 'LIST'],
  ['IfcPropertyEnumeratedValue', 'ENUMERATED'],
  ['IfcPropertyBoundedValue', 'BOUNDED'],
  ['IfcPropertyTableValue', 'TABLE'],
  ['IfcPropertyReferenceValue', 'REFERENCE'],
]);

/** Reads the value of each kind of simple property and quantity. */
export class ContentReader {
  constructor(
    private readonly model: RecordReader,
    private readonly units: Units,
    /** The record whose project or library gives the units, if not the one that is read. */
    private readonly holder?: StepId,
  ) {}

  /** Exporters share equal properties between sets, and each set reads them in its own units. */
  within(setId: StepId): ContentReader {
    return new ContentReader(this.model, this.units, setId);
  }

  /** Whether a record is a simple property or a quantity. It decodes nothing. */
  canRead(id: StepId): boolean {
    return this.#kindOf(id) !== undefined;
  }

  /** Undefined for a record that is neither. */
  ofRecord(id: StepId): PropertyContent | undefined {
    const kind = this.#kindOf(id);
    if (!kind) return undefined;
    const { value, valueType, unit, siValue, siUnit } = this.#ofKind(id, kind);
    return { kind, value, valueType, unit, siValue, siUnit };
  }

  /** An attribute whose type the schema declares, as in a quantity or IfcDoorLiningProperties. */
  ofAttribute(id: StepId, { name, type }: Attribute): PropertyContent {
    const kind = type.aggregates.length > 0 ? 'LIST' : 'SINGLE';
    return { kind, ...this.#measuredAt(id, name, type.name) };
  }

  #kindOf(id: StepId): PropertyKind | undefined {
    const entity = this.model.entityOf(id);
    return entity && (KINDS.get(entity.name) ?? (amountOf(entity) && 'QUANTITY'));
  }

  #ofKind(id: StepId, kind: PropertyKind): Measured {
    switch (kind) {
      case 'SINGLE':
        return this.#measuredAt(id, 'NominalValue');
      case 'LIST':
        return this.#measuredAt(id, 'ListValues');
      case 'ENUMERATED':
        return this.#measuredAt(id, 'EnumerationValues');
      case 'BOUNDED':
        return this.#bounded(id);
      case 'TABLE':
        return this.#table(id);
      case 'REFERENCE':
        return this.#reference(id);
      case 'QUANTITY': {
        const amount = amountOf(this.model.entityOf(id));
        return amount ? this.#measuredAt(id, amount.name, amount.type.name) : NO_VALUE;
      }
    }
  }

  #bounded(id: StepId): Measured {
    const bounds = ['LowerBoundValue', 'UpperBoundValue', 'SetPointValue'];
    const values = bounds.map((name) => this.model.attribute(id, name));
    const measured = this.#measured(id, values, unitRecordOf(this.model, id, 'SetPointValue'));
    const range = (list: PropertyValue): PropertyValue => {
      if (!Array.isArray(list)) return null;
      const [lower = null, upper = null, setPoint = null] = list as PropertyValue[];
      return { lower, upper, setPoint };
    };
    return { ...measured, value: range(measured.value), siValue: range(measured.siValue) };
  }

  #table(id: StepId): Measured {
    const defining = this.#measuredAt(id, 'DefiningValues');
    const defined = this.#measuredAt(id, 'DefinedValues');
    const asWritten = { definingValues: defining.value, definingUnit: defining.unit };
    const inSi =
      defining.siValue === null
        ? asWritten
        : { definingValues: defining.siValue, definingUnit: defining.siUnit };
    return {
      ...defined,
      value: { ...asWritten, definedValues: defined.value },
      siValue: defined.siValue === null ? null : { ...inSi, definedValues: defined.siValue },
    };
  }

  #reference(id: StepId): Measured {
    const target = recordAt(this.model, id, 'PropertyReference');
    if (target === null) return NO_VALUE;
    const ifcType = ifcTypeOf(this.model, target);
    const value = { expressId: target, ifcType, name: referenceNameOf(this.model, target) };
    return { ...NO_VALUE, value, valueType: ifcType };
  }

  #measuredAt(id: StepId, name: string, declaredType?: string): Measured {
    const { model } = this;
    return this.#measured(
      id,
      model.attribute(id, name),
      unitRecordOf(model, id, name),
      declaredType,
    );
  }

  #measured(id: StepId, raw: Value, unitId: StepId | undefined, declaredType?: string): Measured {
    const types = isList(raw) ? raw.filter(isTyped) : isTyped(raw) ? [raw] : [];
    const valueType = types[0]?.type ?? declaredType ?? null;
    const value = plain(raw);
    const unit = this.#unitOf(id, valueType, unitId);
    const convertible =
      holdsNumber(value) &&
      // Degrees, minutes and seconds: a list, but of one angle.
      valueType !== 'IfcCompoundPlaneAngleMeasure' &&
      types.every(({ type }) => type === valueType || alike(this.#unitOf(id, type, unitId), unit));
    const siValue = convertible && unit.factor !== null ? converted(value, unit) : null;
    const siUnit = siValue === null ? null : unit.siSymbol;
    return { value, valueType, unit: unit.symbol, siValue, siUnit };
  }

  #unitOf(id: StepId, valueType: string | null, unitId: StepId | undefined): Unit {
    return unitId === undefined
      ? this.units.ofMeasure(valueType ?? 'IfcReal', this.holder ?? id)
      : this.units.ofRecord(unitId, valueType);
  }
}

/** The attribute that holds the number of a simple quantity. */
function amountOf(entity: Entity | undefined): Attribute | undefined {
  if (!entity?.lineage.has('IfcPhysicalSimpleQuantity')) return undefined;
  for (const attribute of entity.attributes.values())
    if (attribute.name.endsWith('Value')) return attribute;
  return undefined;
}

function alike(a: Unit, b: Unit): boolean {
  return a.siSymbol === b.siSymbol && a.factor === b.factor;
}

function plain(value: Value): PropertyValue {
  if (typeof value !== 'object' || value === null) return value;
  if (isList(value)) return value.map(plain);
  if (value.kind === 'reference') return null;
  return value.kind === 'typed' ? plain(value.value) : value.value;
}

function holdsNumber(value: PropertyValue): boolean {
  return typeof value === 'number' || (Array.isArray(value) && value.some(holdsNumber));
}

function converted(value: PropertyValue, unit: Unit): PropertyValue {
  if (typeof value === 'number') return toSi(value, unit);
  return Array.isArray(value)
    ? value.map((member: PropertyValue) => converted(member, unit))
    : value;
}
