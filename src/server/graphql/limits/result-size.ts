import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

export function objectsIn(result: unknown): number {
  if (!Array.isArray(result)) return result == null ? 0 : 1;
  let count = 0;
  for (const member of result) count += Array.isArray(member) ? objectsIn(member) : 1;
  return count;
}

/** What a query selects directly beneath a field, in all its fragments. */
export interface Beneath {
  fields: number;
  hasObjects: boolean;
}

// The executor passes one array for all the rows of a field.
const known = new WeakMap<readonly FieldNode[], Beneath>();

export function beneath({ fieldNodes, fragments }: GraphQLResolveInfo): Beneath {
  const cached = known.get(fieldNodes);
  if (cached) return cached;
  const found = { fields: 0, hasObjects: false };
  const visit = (set: SelectionSetNode | undefined): void => {
    for (const each of set?.selections ?? []) {
      if (each.kind === Kind.FIELD) {
        found.fields++;
        found.hasObjects ||= each.selectionSet !== undefined;
      } else {
        visit(
          (each.kind === Kind.INLINE_FRAGMENT ? each : fragments[each.name.value])?.selectionSet,
        );
      }
    }
  };
  for (const { selectionSet } of fieldNodes) visit(selectionSet);
  known.set(fieldNodes, found);
  return found;
}
