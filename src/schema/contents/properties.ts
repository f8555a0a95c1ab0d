import { attributeName } from '../../ifc/elements/attributes.js';
import type { Property } from '../../ifc/elements/properties/property.js';
import { addFields, enumOf, field, input, objectType, optional, required } from '../fields.js';
import { ElementRef } from '../refs.js';
import { ATTRIBUTE_NAME } from '../verdict.js';

export const PropertyKindEnum = enumOf(
  'PropertyKind',
  'The kind of a property, which gives the shape of its value.',
  {
    SINGLE: 'Text, a number or a boolean. An unknown logical is "UNKNOWN".',
    ENUMERATED: 'A list of the chosen values, even if there is one.',
    BOUNDED: 'A range: `{ lower, upper, setPoint }`.',
    LIST: 'A list of values.',
    TABLE: '`{ definingValues, definingUnit, definedValues }`. `unit` is that of the last.',
    REFERENCE: 'Another record: `{ expressId, ifcType, name }`.',
    QUANTITY: 'A number from a quantity set: a length, area, volume, weight, count or time.',
  },
);

export const FROM_TYPE = field('Boolean', 'True if the element has it from its type.');

const VALUE_FIELDS = {
  value: optional('JSON', 'Its value as the file has it, in `unit`.'),
  valueType: optional('String', 'The IFC type of the value: IfcLabel, IfcAreaMeasure.'),
  unit: optional('String', 'Its own unit, or else the project’s: mm, square foot, EUR.'),
  siValue: optional(
    'JSON',
    'The same value in `siUnit`. Null if it holds no number, or if its unit is not known.',
  ),
  siUnit: optional(
    'String',
    'The unit of `siValue`: m, m², kg, K. For money, the currency; for a count, the unit that it names. Null for a plain number.',
  ),
  fromType: FROM_TYPE,
  expressId: field('StepId', 'The record that holds the value.'),
};

export const PropertyRef = objectType<Property>(
  'Property',
  'A property or a quantity of an element or a material.',
);
addFields(PropertyRef, {
  set: field('String', 'The name of its set; the set’s entity if it has none.'),
  name: field('String', 'Its name. A member of a complex property is named Parent.Child.'),
  kind: field(PropertyKindEnum, 'Its kind.'),
  ...VALUE_FIELDS,
});

const AttributeRef = objectType<Property>(
  'Attribute',
  'An attribute of an element that holds a value.',
);
addFields(AttributeRef, {
  name: field('String', 'Its name in the schema: OverallWidth.'),
  ...VALUE_FIELDS,
});

export const PROPERTY_ARGS = {
  set: input('String', 'Only those in the set of exactly this name.'),
  name: input('String', 'Only those of exactly this name.'),
};

addFields(ElementRef, {
  attributes: field(
    [AttributeRef],
    'Its attributes that have a value, and those of its type that it leaves unset or lacks.',
  ).from(({ model, expressId }, _args, context) => context.load(model, 'attributes', expressId)),
  attribute: optional(AttributeRef, 'One of its `attributes`; null if it has no value.', {
    name: required('String', ATTRIBUTE_NAME),
  }).from(
    ({ model, expressId }, { name }, context) =>
      context.load(model, 'attribute', expressId, { name: attributeName(name) }),
    (_context, { name }) => attributeName(name),
  ),
  properties: field(
    [PropertyRef],
    'Its properties and quantities: its own, then those of its type that it does not override.',
    PROPERTY_ARGS,
  ).from(({ model, expressId }, args, context) =>
    context.load(model, 'properties', expressId, { ...args, onlyQuantities: false }),
  ),
  quantities: field(
    [PropertyRef],
    'Only the quantities among its `properties`.',
    PROPERTY_ARGS,
  ).from(({ model, expressId }, args, context) =>
    context.load(model, 'properties', expressId, { ...args, onlyQuantities: true }),
  ),
});
