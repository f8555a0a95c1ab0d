import { asJson, type SelectNode } from '../../resolvers/record-values.js';
import { attributeOf, elementOf, type EntityNode } from '../../resolvers/records.js';
import { builder } from '../builder.js';
import { CONFORMS_TO } from '../conformance.js';
import { addFields, field, objectType, optional, RECORD_NUMBER } from '../fields.js';
import { ElementRef } from '../refs.js';

export const EntityRef = builder.interfaceRef<EntityNode>('IfcEntity');

export function defineEntityInterface(resolveType: (node: EntityNode) => string | undefined): void {
  EntityRef.implement({
    description:
      'Any record. Each IFC entity has a type of the same name, so `... on IfcExtrudedAreaSolid { depth }` works, and a fragment on a supertype matches its subtypes. An attribute is null if it is unset, derived, not in the model’s schema, or not of its declared type.',
    resolveType,
  });
  addFields(EntityRef, {
    expressId: RECORD_NUMBER,
    ifcType: field('String', 'Its entity, as the schema spells it: IfcWallStandardCase.').from(
      ({ entity }) => entity.name,
    ),
    line: optional('Int', 'The line of the file on which it starts.').from(
      ({ model, expressId }, _args, context) => context.load(model, 'recordLine', expressId),
    ),
    attributes: field(
      'JSON',
      'All its direct attributes as the file has them, by their IFC names. A reference is `{ ref }`, and a typed value is `{ type, value }`.',
    ).from(async (node, _args, context) => {
      const names = [...node.entity.attributes.keys()];
      const values = await Promise.all(names.map((name) => attributeOf(context, node, name)));
      return Object.fromEntries(names.map((name, at) => [name, asJson(values[at] ?? null)]));
    }),
    element: optional(
      ElementRef,
      'The same record in the friendly layer; null unless it is an IfcObjectDefinition.',
    ).from((node, _args, context) => elementOf(context, node)),
    conformsTo: CONFORMS_TO,
  });
}

export const SelectValueRef = objectType<SelectNode>(
  'SelectValue',
  'The value of an IFC attribute that can be of several types, such as an IfcValue: a typed value, a bare one or a record.',
);
addFields(SelectValueRef, {
  type: optional(
    'String',
    'IfcLengthMeasure, say, or the record’s entity. Null if the file names no type.',
  ),
  value: optional('JSON', 'The value, in the model’s own units. Null for a record.'),
  record: optional(EntityRef, 'The record, if it is one.'),
});
