import { Kind, type SelectionSetNode } from 'graphql';
import { oncePerField } from '../../../resolvers/lookahead.js';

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

export const beneath = oncePerField(({ fieldNodes, fragments }): Beneath => {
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
  return found;
});

const small = new WeakSet<object>();

/** To measure an answer takes longer than to write it, and its meter has counted it already. */
export function markAsSmall(data: object): void {
  small.add(data);
}

/** Whether its text can be made at one go. False if that is not known. */
export function isSmall(data: object | null | undefined): boolean {
  return data != null && small.has(data);
}
