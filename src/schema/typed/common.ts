import { asJson, type SelectNode } from '../../resolvers/record-values.js';
import { attributeOf, elementOf, type EntityNode } from '../../resolvers/records.js';
import { builder } from '../builder.js';
import { CONFORMS_TO } from '../conformance.js';
import { optional } from '../fields.js';
import { ElementRef } from '../refs.js';
import { templateArgs } from '../verdict.js';

export const EntityRef = builder.interfaceRef<EntityNode>('IfcEntity');

export function defineEntityInterface(resolveType: (node: EntityNode) => string | undefined): void {
  EntityRef.implement({
    description:
      'Any record. Each IFC entity has a type of the same name, so `... on IfcExtrudedAreaSolid { depth }` works, and a fragment on a supertype matches its subtypes. An attribute is null if it is unset, derived, not in the model’s schema, or not of its declared type.',
    resolveType,
    fields: (t) => ({
      expressId: t.expose('expressId', { type: 'StepId', description: 'Its record number.' }),
      ifcType: t.string({
        description: 'Its entity, as the schema spells it: IfcWallStandardCase.',
        resolve: ({ entity }) => entity.name,
      }),
      line: t.int({
        nullable: true,
        description: 'The line of the file on which it starts.',
        resolve: ({ model, expressId }, _args, context) =>
          context.load(model, 'recordLine', expressId),
      }),
      attributes: t.field({
        type: 'JSON',
        description:
          'All its direct attributes as the file has them, by their IFC names. A reference is `{ ref }`, and a typed value is `{ type, value }`.',
        resolve: async (node, _args, context) => {
          const names = [...node.entity.attributes.keys()];
          const values = await Promise.all(names.map((name) => attributeOf(context, node, name)));
          return Object.fromEntries(names.map((name, at) => [name, asJson(values[at] ?? null)]));
        },
      }),
      element: t.field({
        type: ElementRef,
        nullable: true,
        description:
          'The same record in the friendly layer; null unless it is an IfcObjectDefinition.',
        resolve: (node, _args, context) => elementOf(context, node),
      }),
      conformsTo: t.field({ ...CONFORMS_TO, args: templateArgs(t.arg) }),
    }),
  });
}

export const SelectValueRef = builder.objectRef<SelectNode>('SelectValue').implement({
  description:
    'The value of an IFC attribute that can be of several types, such as an IfcValue: a typed value, a bare one or a record.',
  fields: (t) => ({
    type: t.exposeString(
      'type',
      optional('IfcLengthMeasure, say, or the record’s entity. Null if the file names no type.'),
    ),
    value: t.expose('value', {
      type: 'JSON',
      nullable: true,
      description: 'The value, in the model’s own units. Null for a record.',
    }),
    record: t.expose('record', {
      type: EntityRef,
      nullable: true,
      description: 'The record, if it is one.',
    }),
  }),
});

// No field takes one as an argument, so the builder need not know it by name.
export const LogicalRef = builder.scalarType('Logical' as 'JSON', {
  description: 'An IFC logical: `true`, `false` or `"UNKNOWN"`.',
  serialize: (value) => value,
});
