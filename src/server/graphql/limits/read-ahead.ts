// A row whose fields must be looked up costs the executor a dozen promises, and it holds the row
// half built while it waits: long enough for the garbage collector to move it twice. So the fields
// of a page are looked up first, by their own resolvers, and the executor finds the values there.
import {
  getArgumentValues,
  getNamedType,
  isObjectType,
  Kind,
  type FieldNode,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';

type Path = GraphQLResolveInfo['path'];

/** A field of the metered schema. */
export type MeteredField = GraphQLField<unknown, unknown> & {
  readonly unmetered?: GraphQLFieldResolver<unknown, unknown>;
};

const MIN_ROWS = 10;
/** For one query. The meter counts a lookup when the executor takes it, so these few come unseen. */
const MAX_LOOKUPS = 5000;

export class ReadAhead {
  /** By the list, then the field's key in the answer, then the row. */
  readonly #values = new Map<Path | undefined, Map<string | number, unknown[]>>();
  #lookupsLeft = MAX_LOOKUPS;

  /** The rows, once their fields are known. A list within a list is left to the dataloaders alone. */
  read(
    rows: unknown[],
    context: unknown,
    info: GraphQLResolveInfo,
  ): unknown[] | Promise<unknown[]> {
    const type = getNamedType(info.returnType);
    if (rows.length < MIN_ROWS || isInList(info.path) || !isObjectType(type)) return rows;
    const fields = plainFields(info, type);
    if (!fields || fields.size * rows.length > this.#lookupsLeft) return rows;
    this.#lookupsLeft -= fields.size * rows.length;

    const columns = [...fields].map(async ([key, node]) => {
      const values = await lookUp(rows, context, { ...info, parentType: type }, node);
      return [key, values] as const;
    });
    return Promise.all(columns).then(
      (found) => (this.#values.set(info.path, new Map(found)), rows),
      // The executor meets the same error, and gives it its place.
      () => rows,
    );
  }

  /** Undefined if the field has not been read ahead. */
  valueAt({ prev: row, key }: Path): unknown {
    return this.#values.get(row?.prev)?.get(key)?.[row?.key as number];
  }
}

/** No values for a field that needs no lookup. */
async function lookUp(
  rows: readonly unknown[],
  context: unknown,
  ofList: GraphQLResolveInfo,
  node: FieldNode,
): Promise<unknown[]> {
  const field: MeteredField | undefined = ofList.parentType.getFields()[node.name.value];
  const resolve = field?.unmetered;
  if (!resolve) return [];
  const args = getArgumentValues(field, node, ofList.variableValues);
  const info = { ...ofList, fieldName: field.name, fieldNodes: [node], returnType: field.type };
  const values: unknown[] = [];
  try {
    for (const row of rows) {
      const value = resolve(row, args, context, info);
      if (!(value instanceof Promise)) break;
      values.push(value);
    }
  } catch {
    // The executor goes on from this row, and meets the error.
  }
  return Promise.all(values);
}

function isInList(path: Path | undefined): boolean {
  return path !== undefined && (typeof path.key === 'number' || isInList(path.prev));
}

/** The fields of a row by their keys. Undefined if any is conditional, or is merged from several. */
function plainFields(
  { fieldNodes, fragments }: GraphQLResolveInfo,
  type: GraphQLObjectType,
): Map<string, FieldNode> | undefined {
  const fields = new Map<string, FieldNode>();
  const isPlain = (set: SelectionSetNode | undefined): boolean =>
    (set?.selections ?? []).every((each) => {
      if (each.directives?.length) return false;
      if (each.kind === Kind.FIELD) {
        const key = (each.alias ?? each.name).value;
        return !fields.has(key) && fields.set(key, each).size > 0;
      }
      const fragment = each.kind === Kind.INLINE_FRAGMENT ? each : fragments[each.name.value];
      const isForType = (fragment?.typeCondition?.name.value ?? type.name) === type.name;
      return isForType && isPlain(fragment?.selectionSet);
    });
  return fieldNodes.every(({ selectionSet }) => isPlain(selectionSet)) ? fields : undefined;
}
