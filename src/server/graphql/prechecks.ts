import {
  getArgumentValues,
  getDirectiveValues,
  getOperationAST,
  getVariableValues,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  Kind,
  locatedError,
  separateOperations,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ExecutionArgs,
  type GraphQLError,
} from 'graphql';
import type { Precheck } from '../../schema/fields.js';
import type { Context } from '../../service/context.js';

/**
 * The errors of the fields whose arguments name something unknown. A resolver finds one only if the
 * list above it has a row, and a misspelt name must not pass unnoticed while that list is empty.
 */
export function unknownNames(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  context: Context,
): GraphQLError[] {
  const errors: GraphQLError[] = [];
  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? [];
  const { coerced } = getVariableValues(schema, definitions, variableValues ?? {});
  const types = new TypeInfo(schema);
  const operation = operationName ? separateOperations(document)[operationName] : document;
  visit(
    operation ?? document,
    visitWithTypeInfo(types, {
      enter(node) {
        if (node.kind !== Kind.FIELD && node.kind !== Kind.INLINE_FRAGMENT) return undefined;
        const [skip, include] = [GraphQLSkipDirective, GraphQLIncludeDirective].map(
          (each) => getDirectiveValues(each, node, coerced)?.if,
        );
        if (skip === true || include === false) return false;
        const field = types.getFieldDef();
        const precheck = field?.extensions.precheck as Precheck<unknown> | undefined;
        try {
          if (field && node.kind === Kind.FIELD)
            precheck?.(context, getArgumentValues(field, node, coerced));
        } catch (error) {
          errors.push(locatedError(error, node));
        }
        return undefined;
      },
    }),
  );
  return errors;
}
