import SchemaBuilder from '@pothos/core';
import { GraphQLError, Kind, valueFromASTUntyped } from 'graphql';
import type { StepId } from '../ifc/values.js';
import type { GraphQLContext } from '../resolvers/context.js';

export interface Types {
  Context: GraphQLContext;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    JSON: { Input: unknown; Output: unknown };
    StepId: { Input: StepId; Output: StepId };
  };
}

export type AllTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

export const builder = new SchemaBuilder<Types>({ defaultFieldNullability: false });

builder.queryType({
  description: 'IFC models, their elements, and the rule sets that they are checked against.',
});

builder.scalarType('JSON', {
  description: 'Any JSON value.',
  serialize: (value) => value,
  parseValue: (value) => value,
  parseLiteral: (node, variables) => valueFromASTUntyped(node, variables),
});

builder.scalarType('StepId', {
  description:
    'The number of a record in its file (412 for #412), as a JSON number. It may exceed 32 bits.',
  serialize: (id) => id,
  parseValue: stepId,
  parseLiteral: (node) => stepId(node.kind === Kind.INT ? Number(node.value) : undefined),
});

function stepId(value: unknown): StepId {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  throw new GraphQLError('A StepId is a record number without the "#", such as 412.', {
    extensions: { code: 'BAD_USER_INPUT' },
  });
}
