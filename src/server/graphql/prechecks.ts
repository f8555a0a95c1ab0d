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
  type FieldNode,
  type GraphQLError,
  type GraphQLField,
  type SelectionNode,
} from 'graphql';
import type { Precheck } from '../../schema/fields.js';
import type { Context } from '../../service/context.js';

type Visit = (
  field: GraphQLField<unknown, unknown>,
  args: () => Record<string, unknown>,
  node: FieldNode,
) => void;

/**
 * The errors of the fields whose arguments name something unknown. A resolver finds one only if the
 * list above it has a row, and a misspelt name must not pass unnoticed while that list is empty.
 */
export function unknownNames(query: ExecutionArgs, context: Context): GraphQLError[] {
  const errors: GraphQLError[] = [];
  forEachField(query, ({ extensions }, args, node) => {
    try {
      (extensions.precheck as Precheck<unknown> | undefined)?.(context, args());
    } catch (error) {
      errors.push(locatedError(error, node));
    }
  });
  return errors;
}

/** The texts that a query gives to the field `draft`, and to any argument of that name. */
export function draftsIn(query: ExecutionArgs): string[] {
  if (query.document.loc?.source.body.includes('draft') === false) return [];
  const texts: unknown[] = [];
  forEachField(query, ({ name, args: declared }, args) => {
    const argument = name === 'draft' ? 'text' : 'draft';
    try {
      if (declared.some((each) => each.name === argument)) texts.push(args()[argument]);
    } catch {
      // Wrong arguments are the executor's to report.
    }
  });
  return texts.filter((text) => typeof text === 'string');
}

/** Visits the fields of the operation that are not skipped. */
function forEachField(
  { schema, document, operationName, variableValues }: ExecutionArgs,
  onField: Visit,
): void {
  const operation = getOperationAST(document, operationName);
  const { coerced } = getVariableValues(
    schema,
    operation?.variableDefinitions ?? [],
    variableValues ?? {},
  );
  if (!coerced) return;
  const types = new TypeInfo(schema);
  // A fragment is reached only through a spread that is not skipped.
  const reached = new Set<DefinitionNode | undefined>([operation ?? undefined]);
  const visitor = visitWithTypeInfo(types, {
    enter(node) {
      if (!isSelectionNode(node)) return undefined;
      if (isSkipped(node, coerced)) return false;
      if (node.kind === Kind.FRAGMENT_SPREAD)
        reached.add(
          document.definitions.find(
            (each) => each.kind === Kind.FRAGMENT_DEFINITION && each.name.value === node.name.value,
          ),
        );
      const field = types.getFieldDef();
      if (field && node.kind === Kind.FIELD)
        onField(field, () => getArgumentValues(field, node, coerced), node);
      return undefined;
    },
  });
  for (const definition of reached) if (definition) visit(definition, visitor);
}

function isSkipped(node: SelectionNode, variables: Record<string, unknown>): boolean {
  try {
    const [skip, include] = [GraphQLSkipDirective, GraphQLIncludeDirective].map(
      (each) => getDirectiveValues(each, node, variables)?.if,
    );
    return skip === true || include === false;
  } catch {
    // A condition that is null is the executor's to report, and it runs nothing beneath it.
    return true;
  }
}
