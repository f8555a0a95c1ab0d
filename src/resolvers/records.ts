import { entityName, ifcSchema, type Entity, type IfcSchema } from '../ifc/schema/schema.js';
import type { StepId } from '../ifc/values.js';
import { ownScope } from '../service/context.js';
import { decodeCursor, encodeCursor, pageSize, type PageArgs } from '../service/cursors.js';
import { locateOrNull, type ElementNode, type Located } from '../service/located.js';
import type { ServedModel } from '../store/live-models.js';
import type { LinkedValue } from '../worker/operations/records.js';
import type { GraphQLContext } from './context.js';

/** Any record, with its entity as its own model's schema defines it. */
export interface EntityNode {
  readonly model: ServedModel;
  readonly schema: IfcSchema;
  readonly expressId: StepId;
  readonly entity: Entity;
}

export interface EntityPage {
  readonly totalCount: number;
  readonly nodes: readonly EntityNode[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

type Origin = Pick<EntityNode, 'model' | 'schema'>;

export function entityNode(
  { model, schema }: Origin,
  expressId: StepId,
  ifcType: string | null,
): EntityNode | null {
  const entity = ifcType === null ? undefined : schema.entity(ifcType);
  return entity ? { model, schema, expressId, entity } : null;
}

async function originOf(context: GraphQLContext, model: ServedModel): Promise<Origin> {
  return { model, schema: ifcSchema((await context.info(model)).schema) };
}

async function loadEntity(
  context: GraphQLContext,
  model: ServedModel,
  id: StepId,
): Promise<EntityNode | null> {
  const record = await context.load(model, 'record', id);
  return record && entityNode(await originOf(context, model), id, record.ifcType);
}

/** The record behind a node of the friendly layer. */
export async function entityOf(
  context: GraphQLContext,
  { model, expressId }: Located<{ readonly expressId: StepId }>,
): Promise<EntityNode> {
  const node = await loadEntity(context, model, expressId);
  if (!node) throw new Error(`There is no record #${expressId}.`);
  return node;
}

export async function findEntity(
  context: GraphQLContext,
  model: ServedModel,
  id: StepId,
): Promise<EntityNode | null> {
  const [found = null] = await context.across(ownScope(model), () =>
    loadEntity(context, model, id),
  );
  return found;
}

export async function listEntities(
  context: GraphQLContext,
  model: ServedModel,
  args: PageArgs & { readonly ifcType: string; readonly includeSubtypes?: boolean | null },
): Promise<EntityPage> {
  const scope = ownScope(model);
  const request = {
    ifcType: entityName(args.ifcType),
    includeSubtypes: args.includeSubtypes ?? true,
    size: pageSize(args.first),
    after: args.after == null ? null : (await decodeCursor(context, scope, args.after)).position,
  };
  const [page] = await context.across(scope, async () => {
    const { records, totalCount, hasNextPage } = await context.ask(model, 'recordPage', request);
    const origin = await originOf(context, model);
    const nodes = records.flatMap((each) => entityNode(origin, each.expressId, each.ifcType) ?? []);
    const last = nodes.at(-1);
    const endCursor = last ? encodeCursor({ model, position: last.expressId }) : null;
    return { totalCount, nodes, pageInfo: { hasNextPage, endCursor } };
  });
  return page ?? { totalCount: 0, nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };
}

export function attributeOf(
  context: GraphQLContext,
  { model, expressId }: EntityNode,
  name: string,
): Promise<LinkedValue> {
  return context.load(model, 'recordAttribute', `${expressId} ${name}`);
}

export async function elementOf(
  context: GraphQLContext,
  { model, expressId }: EntityNode,
): Promise<ElementNode | null> {
  return locateOrNull(model, await context.load(model, 'element', expressId));
}
