import type { Property } from '../../ifc/elements/properties/property.js';
import { builder } from '../builder.js';
import { enumOf, optional } from '../fields.js';
import { ElementRef } from '../refs.js';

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

const PropertyRef = builder.objectRef<Property>('Property').implement({
  description: 'A property or a quantity of an element.',
  fields: (t) => ({
    set: t.exposeString('set', {
      description: 'The name of its set; the set’s entity if it has none.',
    }),
    name: t.exposeString('name', {
      description: 'Its name. A member of a complex property is named Parent.Child.',
    }),
    kind: t.expose('kind', { type: PropertyKindEnum, description: 'Its kind.' }),
    value: t.expose('value', {
      type: 'JSON',
      nullable: true,
      description: 'Its value as the file has it, in `unit`.',
    }),
    valueType: t.exposeString(
      'valueType',
      optional('The IFC type of the value: IfcLabel, IfcAreaMeasure.'),
    ),
    unit: t.exposeString(
      'unit',
      optional('Its own unit, or else the project’s: mm, square foot, EUR.'),
    ),
    siValue: t.expose('siValue', {
      type: 'JSON',
      nullable: true,
      description:
        'The same value in `siUnit`. Null if it holds no number, or if its unit is not known.',
    }),
    siUnit: t.exposeString(
      'siUnit',
      optional(
        'The unit of `siValue`: m, m², kg, K. For money, the currency. Null for a plain number.',
      ),
    ),
    fromType: t.exposeBoolean('fromType', {
      description: 'True if the element has it from its type.',
    }),
    expressId: t.expose('expressId', {
      type: 'StepId',
      description: 'The record that holds the value.',
    }),
  }),
});

const FIELDS = [
  [
    'properties',
    false,
    'Its properties and quantities: its own, then those of its type that it does not override.',
  ],
  ['quantities', true, 'Only the quantities among its `properties`.'],
] as const;

for (const [field, onlyQuantities, description] of FIELDS) {
  builder.objectField(ElementRef, field, (t) =>
    t.field({
      type: [PropertyRef],
      description,
      args: {
        set: t.arg.string({ description: 'Only those in the set of exactly this name.' }),
        name: t.arg.string({ description: 'Only those of exactly this name.' }),
      },
      resolve: ({ model, expressId }, { set, name }, context) =>
        context.load(model, 'properties', expressId, { set, name, onlyQuantities }),
    }),
  );
}
