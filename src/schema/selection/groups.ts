import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { Dimension, Group } from '../../selection/groups.js';
import type { Optional } from '../../selection/input.js';
import type { GroupedSelection } from '../../worker/operations/totals.js';
import { builder } from '../builder.js';
import { optional } from '../fields.js';

export const DimensionEnum = builder.enumType('Dimension', {
  description:
    'What to group by. Each element falls in exactly one group, so groups add up to the total.',
  values: {
    MODEL: { description: 'The model.' },
    IFC_TYPE: { description: 'The exact entity.' },
    STOREY: { description: 'The name of the storey. Rows run from the lowest storey up.' },
    TYPE_NAME: { description: 'The name of the type object.' },
    PREDEFINED_TYPE: { description: 'The element’s or its type’s predefined type.' },
    MATERIAL: { description: 'The names of all its materials together: "Brick + Plaster".' },
    CLASSIFICATION: { description: 'All its classifications together, each as "system: code".' },
    PROPERTY: { description: 'The value of `groupByProperty`.' },
  } as const,
});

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

export function groupedSelection(
  args: Optional<{
    where: ElementFilter;
    groupBy: readonly Dimension[];
    groupByProperty: PropertyName;
  }>,
): GroupedSelection {
  return {
    where: args.where ?? null,
    grouping: { by: args.groupBy ?? [], property: args.groupByProperty ?? null },
  };
}
