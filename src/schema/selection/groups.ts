import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type { Dimension, Group, Grouping } from '../../selection/groups.js';
import type { Optional } from '../../selection/input.js';
import { builder } from '../builder.js';
import { addFields, enumOf, input, optional } from '../fields.js';
import { ATTRIBUTE_NAME } from '../verdict.js';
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
    ATTRIBUTE: 'The value of `groupByAttribute`.',
  },
);

export const GroupedRowRef = builder.interfaceRef<Group>('GroupedRow').implement({
  description:
    'The group that a flat row stands for. A dimension is null if it was not asked for, or for the elements that have nothing in it.',
});
addFields(GroupedRowRef, {
  model: optional('ID', 'The id of the model.'),
  ifcType: optional('String', 'The entity.'),
  storey: optional('String', 'The name of the storey.'),
  storeyElevation: optional('Float', 'In metres: that of the lowest storey of this name.'),
  typeName: optional('String', 'The name of the type object.'),
  predefinedType: optional('String', 'The predefined type.'),
  material: optional('String', 'The material, or several joined by " + ".'),
  classification: optional('String', '"system: code", or several joined by " + ".'),
  propertyValue: optional(
    'JSON',
    'Text, a boolean, a number in `propertyUnit`, or several joined by " + ".',
  ),
  propertyUnit: optional(
    'String',
    'The unit of `propertyValue`: SI, unless the file’s cannot be converted.',
  ),
  attributeValue: optional('JSON', 'As `propertyValue`, for the attribute.'),
  attributeUnit: optional('String', 'The unit of `attributeValue`.'),
});

export const GROUPING_ARGS = {
  groupBy: input(
    [DimensionEnum],
    'The dimensions, which also order the rows. With none, the elements are one group.',
  ),
  groupByProperty: input(PropertyNameInput, 'The property of the dimension PROPERTY.'),
  groupByAttribute: input('String', `That of the dimension ATTRIBUTE. ${ATTRIBUTE_NAME}`),
};

export function groupingFrom(
  args: Optional<{
    groupBy: readonly Dimension[];
    groupByProperty: PropertyName;
    groupByAttribute: string;
  }>,
): Grouping {
  return {
    by: args.groupBy ?? [],
    property: args.groupByProperty ?? null,
    attribute: args.groupByAttribute ?? null,
  };
}
