import { GraphQLError, Kind, type DocumentNode, type SelectionSetNode } from 'graphql';
import { figure, LIMITS, refusal } from './limits.js';
import { nestedTooDeep } from './text.js';

/** Validates a document only if its shape is within the limits. */
export function validateWithinLimits(
  document: DocumentNode,
  validate: () => readonly GraphQLError[],
): GraphQLError[] {
  try {
    walk(document);
  } catch (error) {
    if (error instanceof GraphQLError) return [error];
    throw error;
  }
  // graphql-js bounds its own comparison of overlapping fields, but says no more than this.
  return validate().map((error) =>
    error.message === 'Validation aborted.'
      ? refusal(
          'QUERY_TOO_COMPLEX',
          'The query repeats the same fields or fragments too often to be validated. Select a shared field once, in a fragment on the supertype.',
        )
      : error,
  );
}

/** Walks a document with its fragments written out, and throws at the first limit that it passes. */
function walk({ definitions }: DocumentNode): void {
  const operations = definitions.filter((each) => each.kind === Kind.OPERATION_DEFINITION);
  const fragments = definitions.filter((each) => each.kind === Kind.FRAGMENT_DEFINITION);
  const byName = new Map(fragments.map((each) => [each.name.value, each.selectionSet]));
  const reached = new Set<SelectionSetNode>();
  const within = new Set<SelectionSetNode>();
  let [selections, aliases] = [0, 0];

  /** `depth` counts fields, and `nesting` fragments too. */
  function visit(set: SelectionSetNode | undefined, depth: number, nesting: number): void {
    // An unknown fragment and a cycle are validation's to report.
    if (!set || within.has(set)) return;
    if (nesting > LIMITS.nesting) throw nestedTooDeep();
    selections += set.selections.length;
    if (selections > LIMITS.selections) {
      const message = `With its fragments written out, the query has more than the limit of ${figure('selections')} selections.`;
      throw refusal('QUERY_TOO_COMPLEX', message);
    }
    reached.add(set);
    within.add(set);
    for (const each of set.selections) {
      const isField = each.kind === Kind.FIELD;
      if (isField && depth > LIMITS.depth) {
        const message = `The query is deeper than the limit of ${figure('depth')} fields.`;
        throw refusal('QUERY_TOO_DEEP', message, each);
      }
      if (isField && each.alias && ++aliases > LIMITS.aliases) {
        const message = `The query has more than the limit of ${figure('aliases')} aliases.`;
        throw refusal('TOO_MANY_ALIASES', message, each);
      }
      const inner =
        each.kind === Kind.FRAGMENT_SPREAD ? byName.get(each.name.value) : each.selectionSet;
      visit(inner, isField ? depth + 1 : depth, nesting + 1);
    }
    within.delete(set);
  }

  // An unused fragment is invalid, but is validated like any other.
  for (const { selectionSet } of [...operations, ...fragments]) {
    aliases = 0;
    if (!reached.has(selectionSet)) visit(selectionSet, 1, 1);
  }
}
