import type { ElementKey, Filters } from '../state.js';
import { CHECKED, type Finding, type Verdict } from '../verdicts.js';
import {
  choosesElements,
  graphqlArguments,
  whereListed,
  whereVerdict,
  type Check,
  type RulesChoice,
} from './check.js';
import { graphql } from './http.js';

export const PAGE_SIZE = 50;

export interface Row {
  readonly model: { readonly id: string };
  readonly expressId: number;
  readonly globalId: string | null;
  readonly name: string | null;
  readonly ifcType: string;
  readonly storey: { readonly name: string | null } | null;
  readonly findings: readonly Finding[];
}

interface Page<Node> {
  readonly totalCount: number;
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

export interface Violation {
  readonly message: string;
  readonly expected: string | null;
  readonly found: string | null;
  readonly expressId: number | null;
  readonly line: number | null;
}

export interface Representation {
  readonly expressId: number;
  readonly identifier: string | null;
  readonly type: string | null;
  readonly items: readonly { readonly ifcType: string }[];
}

export interface Property {
  readonly set: string;
  readonly name: string;
  readonly value: unknown;
  readonly unit: string | null;
  readonly fromType: boolean;
}

interface DescribedFinding extends Finding {
  readonly requirement: { readonly group: string; readonly name: string };
  readonly message: string | null;
}

export interface ExplainedFinding extends DescribedFinding {
  readonly cause: { readonly advice: string | null } | null;
  readonly violations: readonly Violation[];
  readonly violationCount: number;
  readonly notes: readonly string[];
  readonly representations: readonly { readonly expressId: number }[];
}

export interface ListPage extends Page<Row> {
  readonly modelFindings: Omit<Page<DescribedFinding & Pick<Row, 'model'>>, 'pageInfo'>;
}

export interface Details extends Row {
  readonly type: { readonly name: string | null } | null;
  readonly findings: readonly ExplainedFinding[];
  readonly representations: readonly Representation[];
  readonly aspects: readonly {
    readonly name: string | null;
    readonly representations: readonly { readonly identifier: string | null }[];
  }[];
  readonly properties: readonly Property[];
}

const IDENTITY = 'model { id } expressId globalId name ifcType storey { name }';
const DESCRIBED = 'status reason severity message requirement { group name }';

export function keyOf({ model, expressId, globalId }: Row): ElementKey {
  return { model: model.id, expressId, globalId };
}

export function listFields({ models, choice }: Check, filters: Filters, after?: string): string {
  const where = whereListed(choice, filters);
  const orderBy = [{ by: 'CONFORMANCE', ...choice }];
  const args = Object.entries({ models, where, orderBy, first: PAGE_SIZE, after })
    .map(([name, value]) => graphqlArguments({ [name]: value }))
    .filter(Boolean);
  const elements = `  elements(
    ${args.join('\n    ')}
  ) {
    totalCount
    pageInfo { hasNextPage endCursor }
    nodes {
      ${IDENTITY}
      findings(${graphqlArguments(choice)}) { status reason severity }
    }
  }`;
  if (after !== undefined || choosesElements(filters)) return elements;
  const causes = filters.cause === null ? null : [filters.cause];
  return `${elements}
  check(${graphqlArguments({ ...choice, models })}) {
    findings(${graphqlArguments({ about: 'MODEL', status: ['FAIL', 'INDETERMINATE'], causes })}) {
      totalCount
      nodes { model { id } ${DESCRIBED} }
    }
  }`;
}

export async function loadPage(fields: string, signal: AbortSignal): Promise<ListPage> {
  type Answer = { elements: Page<Row>; check?: { findings: ListPage['modelFindings'] } };
  const { elements, check } = await graphql<Answer>(`{ ${fields} }`, {}, signal);
  return { ...elements, modelFindings: check?.findings ?? { totalCount: 0, nodes: [] } };
}

/** Null if the model no longer has the element. */
export async function loadDetails(
  { model, expressId, globalId }: ElementKey,
  choice: RulesChoice,
  signal: AbortSignal,
): Promise<Details | null> {
  const query = `query ($model: ID!, $expressId: StepId, $globalId: String) {
    model(id: $model) {
      element(expressId: $expressId, globalId: $globalId) {
        ${IDENTITY}
        type { name }
        findings(${graphqlArguments(choice)}) {
          ${DESCRIBED} notes violationCount
          cause { advice }
          violations { message expected found expressId line }
          representations { expressId }
        }
        representations { expressId identifier type items { ifcType } }
        aspects { name representations { identifier } }
        properties { set name value unit fromType }
      }
    }
  }`;
  const find = async (variables: object): Promise<Details | null> =>
    (await graphql<{ model: { element: Details | null } }>(query, variables, signal)).model.element;
  const exact = await find({ model, expressId, globalId });
  // A new export numbers its records anew.
  return exact ?? (globalId === null ? null : find({ model, globalId }));
}

/** The verdict of each element of a model that the rule set applies to, by record number. */
export async function loadVerdicts(
  model: string,
  choice: RulesChoice,
  signal: AbortSignal,
): Promise<Map<number, Verdict>> {
  const lists = CHECKED.map(async (verdict) => {
    const ids = await loadIds(model, whereVerdict(choice, verdict), signal);
    return ids.map((id) => [id, verdict] as const);
  });
  return new Map((await Promise.all(lists)).flat());
}

export async function loadIds(
  model: string,
  where: object,
  signal: AbortSignal,
): Promise<number[]> {
  const query = `query ($model: ID!, $where: ElementFilter, $after: String) {
    elements(models: [$model], where: $where, first: 10000, after: $after) {
      nodes { expressId }
      pageInfo { hasNextPage endCursor }
    }
  }`;
  type Answer = { elements: Omit<Page<{ expressId: number }>, 'totalCount'> };
  const ids: number[] = [];
  for (let after: string | null = null; ;) {
    const { elements }: Answer = await graphql(query, { model, where, after }, signal);
    for (const { expressId } of elements.nodes) ids.push(expressId);
    if (!elements.pageInfo.hasNextPage) return ids;
    after = elements.pageInfo.endCursor;
  }
}
