import DataLoader from 'dataloader';
import type { Difference } from '../engine/compare/differences.js';
import type { ElementChangeKind, Side } from '../engine/compare/kinds.js';
import type {
  CheckComparison,
  FindingChange,
  FindingChangeFilter,
} from '../service/check-comparison.js';
import type { Comparison, ElementChange } from '../service/comparison.js';
import { offsetPage, type OffsetPage, type PageArgs } from '../service/cursors.js';
import { locateOrNull } from '../service/located.js';
import type { FindingNode } from './findings.js';

export interface ElementChangeNode extends ElementChange {
  readonly comparison: Comparison;
  /** The rows of a page share it, so that their differences are one batch. */
  readonly loader: DataLoader<ElementChange, Difference[]>;
}

export type FindingChangeNode = FindingChange & { readonly compared: CheckComparison };

export async function elementChangesOf(
  comparison: Comparison,
  { kinds, ...paging }: PageArgs & { readonly kinds?: readonly ElementChangeKind[] | null },
): Promise<OffsetPage<ElementChangeNode>> {
  const loader = new DataLoader((changes: readonly ElementChange[]) =>
    comparison.differencesOf(changes),
  );
  return offsetPage(paging, [await comparison.revisions(), kinds], async (offset, size) => {
    const changes = await comparison.changesOf(kinds);
    const nodes = changes
      .slice(offset, offset + size)
      .map((change) => ({ ...change, comparison, loader }));
    return { nodes, totalCount: changes.length };
  });
}

export function loadDifferences(node: ElementChangeNode): Promise<Difference[]> {
  return node.loader.load(node);
}

export async function findingChangesOf(
  compared: CheckComparison,
  { first, after, ...filter }: PageArgs & FindingChangeFilter,
): Promise<OffsetPage<FindingChangeNode>> {
  const basis = [
    await compared.comparison.revisions(),
    compared.basis,
    filter.kinds,
    filter.severity,
    filter.requirements,
  ];
  return offsetPage({ first, after }, basis, async (offset, size) => {
    const nodes: FindingChangeNode[] = [];
    for (const change of await compared.findings(filter, offset)) {
      if (nodes.length === size) break;
      nodes.push({ ...change, compared });
    }
    const counts = Object.values(await compared.counts(filter));
    return { nodes, totalCount: counts.reduce((sum, count) => sum + count) };
  });
}

export function findingOn(side: Side, node: FindingChangeNode): FindingNode | null {
  const { compared, requirement } = node;
  const status = node.statuses[side];
  if (!status) return null;
  const { unwanted = false } = compared.plan.requirement(requirement);
  const holds = status === 'INDETERMINATE' ? null : (status === 'PASS') !== unwanted;
  const model = compared.comparison.models[side];
  const element = locateOrNull(model, node[side]);
  return { check: compared.checks[side], model, element, requirement, status, holds };
}
