import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from 'graphql';

export function objectsIn(result: unknown): number {
  if (!Array.isArray(result)) return result == null ? 0 : 1;
  let count = 0;
  for (const member of result) count += Array.isArray(member) ? objectsIn(member) : 1;
  return count;
}

// The executor passes one array for all the rows of a field.
const parents = new WeakMap<readonly FieldNode[], boolean>();

/** Whether the query selects objects beneath this field's objects. */
export function hasObjectsBeneath({ fieldNodes, fragments }: GraphQLResolveInfo): boolean {
  let isParent = parents.get(fieldNodes);
  if (isParent === undefined) {
    const selectsObject = (set: SelectionSetNode | undefined): boolean =>
      (set?.selections ?? []).some((selection) => {
        if (selection.kind === Kind.FIELD) return selection.selectionSet !== undefined;
        const isInline = selection.kind === Kind.INLINE_FRAGMENT;
        return selectsObject(
          (isInline ? selection : fragments[selection.name.value])?.selectionSet,
        );
      });
    isParent = fieldNodes.some(({ selectionSet }) => selectsObject(selectionSet));
    parents.set(fieldNodes, isParent);
  }
  return isParent;
}
