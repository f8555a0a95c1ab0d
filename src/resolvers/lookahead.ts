import { Kind, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';
import { cached } from '../common/cached.js';

/** The fields that the query selects directly beneath this one, skipped or not, but `__typename`. */
export function selectedFields(info: GraphQLResolveInfo): Set<string> {
  const names = new Set<string>();
  const spread = new Set<string>();
  const visit = (set: SelectionSetNode | undefined): void => {
    for (const selection of set?.selections ?? []) {
      if (selection.kind === Kind.FIELD) {
        if (!selection.name.value.startsWith('__')) names.add(selection.name.value);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        visit(selection.selectionSet);
      } else if (!spread.has(selection.name.value)) {
        spread.add(selection.name.value);
        visit(info.fragments[selection.name.value]?.selectionSet);
      }
    }
  };
  for (const node of info.fieldNodes) visit(node.selectionSet);
  return names;
}

/**
 * For what all the rows of a field have in common. The executor makes one array of a field's nodes
 * in each run of a query, so an answer lasts as long as its request.
 */
export function oncePerField<Rest extends unknown[], T>(
  make: (info: GraphQLResolveInfo, ...rest: Rest) => T,
): (info: GraphQLResolveInfo, ...rest: Rest) => T {
  const known = new WeakMap<object, T>();
  return (info, ...rest) => cached(known, info.fieldNodes, () => make(info, ...rest));
}
