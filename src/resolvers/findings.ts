import type { Finding } from '../engine/checks/model-check.js';
import { validateKeys, type CheckPlan, type FindingFilter } from '../engine/checks/plan.js';
import type { KeyedCause } from '../engine/checks/result-table.js';
import type { ElementIdentity } from '../ifc/elements/identity.js';
import { Check } from '../service/check.js';
import { ownScope } from '../service/context.js';
import type { FindingList } from '../service/finding-list.js';
import { locateOrNull, type ElementNode } from '../service/located.js';
import type { ServedModel } from '../store/live-models.js';
import type { Detail, DetailedFinding, Grounds } from '../worker/findings.js';
import { groundsOf, loadFinding } from './conformance.js';
import type { GraphQLContext } from './context.js';

/** A finding as a list gives it. Its cause and its grounds are loaded, in batches, if they are asked for. */
export interface FindingNode extends Pick<Finding, 'requirement' | 'status' | 'holds'> {
  readonly check: Check;
  readonly model: ServedModel;
  /** Null for the model as a whole. */
  readonly element: ElementNode | null;
}

export interface CauseNode extends KeyedCause {
  readonly check: Check;
  readonly count?: number;
}

export async function nodesOf(list: FindingList): Promise<FindingNode[]> {
  const { findings } = await list.page();
  return findings.map(({ record, ...finding }) => ({
    ...finding,
    check: list.check,
    element: locateOrNull<ElementIdentity>(finding.model, record),
  }));
}

export async function findingsOfElement(
  context: GraphQLContext,
  element: ElementNode,
  plan: CheckPlan,
  filter: FindingFilter,
): Promise<FindingNode[]> {
  const { model, expressId } = element;
  validateKeys([plan], filter);
  const check = new Check(context, plan, ownScope(model), null, filter);
  const request = { query: plan.query, filter };
  const findings = await context.load(model, 'findingsOfRecord', expressId, request, check.catalog);
  return findings.map((finding) => ({ ...finding, check, model, element }));
}

function load(
  context: GraphQLContext,
  { check, model, element, requirement }: FindingNode,
  detail: Detail,
): Promise<DetailedFinding> {
  const id = element?.expressId ?? null;
  return loadFinding(context, check.plan, model, { id, requirement, ...detail });
}

export async function loadGrounds(context: GraphQLContext, node: FindingNode): Promise<Grounds> {
  return groundsOf(await load(context, node, { withGrounds: true }));
}

export async function loadCause(
  context: GraphQLContext,
  node: FindingNode,
): Promise<CauseNode | null> {
  const cause =
    node.status === 'FAIL' ? (await load(context, node, { withCause: true })).cause : null;
  return cause && { ...cause, check: node.check };
}

/** A finding's cause is counted over the check that the finding is from. */
export async function countOfCause({ check, key, count }: CauseNode): Promise<number> {
  return count ?? (await check.causes()).find((each) => each.key === key)?.count ?? 0;
}
