import {
  Kind,
  locatedError,
  separateOperations,
  valueFromASTUntyped,
  visit,
  type ExecutionArgs,
  type GraphQLError,
} from 'graphql';
import type { Catalog } from '../../engine/catalog.js';

/**
 * The errors of the `conformsTo` fields whose template is unknown. A resolver finds one only if the
 * list above it has a row, and a misspelt name must not pass unnoticed while that list is empty.
 */
export function unknownTemplates(
  { document, operationName, variableValues }: ExecutionArgs,
  catalog: Catalog,
): GraphQLError[] {
  const errors: GraphQLError[] = [];
  const operation = operationName ? separateOperations(document)[operationName] : document;
  visit(operation ?? document, {
    enter(node) {
      // What @skip or @include may leave out need not be known.
      if ('directives' in node && node.directives?.length) return false;
      if (node.kind !== Kind.FIELD || node.name.value !== 'conformsTo') return undefined;
      const argument = node.arguments?.find(({ name }) => name.value === 'template');
      const ref = argument && valueFromASTUntyped(argument.value, variableValues);
      try {
        if (typeof ref === 'string') catalog.checkable(ref, 'DOCUMENTED');
      } catch (error) {
        errors.push(locatedError(error, node));
      }
      return undefined;
    },
  });
  return errors;
}
