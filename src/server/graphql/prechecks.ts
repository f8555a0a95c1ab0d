import {
  getArgumentValues,
  getDirectiveValues,
  getOperationAST,
  getVariableValues,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isSelectionNode,
  Kind,
  locatedError,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DefinitionNode,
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
  const operation = getOperationAST(document, operationName);
  const { coerced } = getVariableValues(
    schema,
    operation?.variableDefinitions ?? [],
    variableValues ?? {},
  );
  const types = new TypeInfo(schema);
  // A fragment is reached only through a spread that is not skipped.
  const reached = new Set<DefinitionNode | undefined>([operation ?? undefined]);
  const visitor = visitWithTypeInfo(types, {
    enter(node) {
      if (!isSelectionNode(node)) return undefined;
      const [skip, include] = [GraphQLSkipDirective, GraphQLIncludeDirective].map(
        (each) => getDirectiveValues(each, node, coerced)?.if,
      );
      if (skip === true || include === false) return false;
      if (node.kind === Kind.FRAGMENT_SPREAD)
        reached.add(
          document.definitions.find(
            (each) => each.kind === Kind.FRAGMENT_DEFINITION && each.name.value === node.name.value,
          ),
        );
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
  });
  for (const definition of reached) if (definition) visit(definition, visitor);
  return errors;
}
