import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type { Dimension, Group, Grouping } from '../../selection/groups.js';
import type { Optional } from '../../selection/input.js';
import { builder } from '../builder.js';
import { enumOf, optional, type Args } from '../fields.js';
import { PropertyNameInput } from './conditions.js';

const DimensionEnum = enumOf(
  'Dimension',
  'What to group by. Each element falls in exactly one group, so groups add up to the total.',
  {
    MODEL: 'The model.',
    IFC_TYPE: 'The exact entity.',
    STOREY: 'The name of the storey. Rows run from the lowest storey up.',
    TYPE_NAME: 'The name of the type object.',
    PREDEFINED_TYPE: 'The element’s or its type’s predefined type.',
    MATERIAL: 'The names of all its materials together: "Brick + Plaster".',
    CLASSIFICATION: 'All its classifications together, each as "system: code".',
    PROPERTY: 'The value of `groupByProperty`.',
  },
);

export const GroupedRowRef = builder.interfaceRef<Group>('GroupedRow').implement({
  description:
    'The group that a flat row stands for. A dimension is null if it was not asked for, or for the elements that have nothing in it.',
  fields: (t) => ({
    model: t.exposeID('model', optional('The id of the model.')),
    ifcType: t.exposeString('ifcType', optional('The entity.')),
    storey: t.exposeString('storey', optional('The name of the storey.')),
    storeyElevation: t.exposeFloat(
      'storeyElevation',
      optional('In metres: that of the lowest storey of this name.'),
    ),
    typeName: t.exposeString('typeName', optional('The name of the type object.')),
    predefinedType: t.exposeString('predefinedType', optional('The predefined type.')),
    material: t.exposeString('material', optional('The material, or several joined by " + ".')),
    classification: t.exposeString(
      'classification',
      optional('"system: code", or several joined by " + ".'),
    ),
    propertyValue: t.expose('propertyValue', {
      type: 'JSON',
      ...optional('Text, a boolean, a number in `propertyUnit`, or several joined by " + ".'),
    }),
    propertyUnit: t.exposeString(
      'propertyUnit',
      optional('The unit of `propertyValue`: SI, unless the file’s cannot be converted.'),
    ),
  }),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function groupingArgs(arg: Args) {
  return {
    groupBy: arg({
      type: [DimensionEnum],
      description:
        'The dimensions, which also order the rows. With none, the elements are one group.',
    }),
    groupByProperty: arg({
      type: PropertyNameInput,
      description: 'The property of the dimension PROPERTY.',
    }),
  };
}

export function groupingFrom(
  args: Optional<{ groupBy: readonly Dimension[]; groupByProperty: PropertyName }>,
): Grouping {
  return { by: args.groupBy ?? [], property: args.groupByProperty ?? null };
}
