// The typed layer is nine tenths of the schema, takes longer to build than all else at the start,
// and most queries do not use it. A query that is valid without it has the same answer with it,
// unless it asks about the schema. Any other query is run again once the layer is there, so that
// nobody sees the part: not even in the near matches of an error.
import { NoSchemaIntrospectionCustomRule, type GraphQLSchema } from 'graphql';
import type { Plugin } from 'graphql-yoga';

export interface Attempt {
  needsTypedLayer: boolean;
}

export async function withTypedLayerOnDemand<T>(
  run: (attempt: Attempt) => T | Promise<T>,
): Promise<T> {
  const attempt = { needsTypedLayer: false };
  const result = await run(attempt);
  if (!attempt.needsTypedLayer) return result;
  await import('../../schema/index.js');
  return run(attempt);
}

export function useTypedLayerOnDemand(): Plugin<{ readonly attempt: Attempt }> {
  return {
    onValidate({ params, context, addValidationRule }) {
      if ((params.schema as GraphQLSchema).getType('IfcEntity')) return undefined;
      addValidationRule(NoSchemaIntrospectionCustomRule);
      return ({ valid }) => void (context.attempt.needsTypedLayer = !valid);
    },
  };
}
