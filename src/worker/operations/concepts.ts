import type { RequirementLevel } from '../../engine/mvdxml/model-view.js';
import type { Cell, CellFilter, ConceptTable } from '../../engine/mvdxml/view/concept-table.js';
import {
  statusOf,
  type ConceptStatus,
  type Severity,
} from '../../engine/mvdxml/view/requirement.js';
import type { ConceptExplanation, Occurrences } from '../../engine/mvdxml/view/results.js';
import { ConceptSelection, type ConceptQuery } from '../../engine/mvdxml/view/selection.js';
import { chooseTemplates, type TemplateChoice } from '../../engine/template-choice.js';
import { storeyNameOf } from '../../ifc/elements/details.js';
import { identityOf, type ElementIdentity } from '../../ifc/elements/identity.js';
import type { StepId } from '../../ifc/values.js';
import type { ElementFilter } from '../../selection/filter.js';
import type { OpenModel } from '../open-model.js';
import { batched, type Batch } from './batch.js';

export interface ConceptRequest extends ConceptQuery {
  /** Without it, all that the view's roots apply to: types and the project too. */
  readonly where?: ElementFilter | null;
}

/** Results are in the order of record number, then of the view's concepts. */
export interface ConceptSlice extends ConceptRequest {
  readonly offset: number;
  readonly limit: number;
}

export interface ConceptEntry extends Omit<Cell, 'id'> {
  readonly element: ElementIdentity;
}

/** One concept on one element, flat. */
export interface ConceptRow extends ElementIdentity {
  readonly storey: string | null;
  readonly root: string;
  readonly concept: string;
  readonly conceptUuid: string;
  /** The concept's place in the view, which tells apart two of one name and uuid. */
  readonly conceptIndex: number;
  readonly holds: boolean | null;
  readonly status: ConceptStatus;
  readonly requirement: RequirementLevel | null;
  readonly severity: Severity;
  /** Null if the status is MET. */
  readonly message: string | null;
}

/** For `ConceptSelection.tally`. */
export function conceptCounts(open: OpenModel, request: ConceptRequest): number[] {
  const { table, filter } = evaluate(open, request);
  return table.count(filter);
}

export function conceptPage(open: OpenModel, slice: ConceptSlice): ConceptEntry[] {
  const { table, filter } = evaluate(open, slice);
  return table
    .slice(filter, slice.offset, slice.limit)
    .map(({ id, concept, holds }) => ({ element: identityOf(open.model, id), concept, holds }));
}

/** Fewer than `limit` rows means that there are no more. */
export function conceptRows(open: OpenModel, slice: ConceptSlice): ConceptRow[] {
  const { table, filter, selection } = evaluate(open, slice);
  const check = open.checker.view(slice.view);
  return table.slice(filter, slice.offset, slice.limit).map(({ id, concept: index, holds }) => {
    open.checkpoint();
    const weighted = selection.concept(index);
    const { concept, root, requirement, severity } = weighted;
    const status = statusOf(holds, weighted);
    return {
      ...identityOf(open.model, id),
      storey: storeyNameOf(open.elements, id),
      root: root.root.name,
      concept: concept.name,
      conceptUuid: concept.uuid,
      conceptIndex: index,
      holds,
      status,
      requirement,
      severity,
      message: status === 'MET' ? null : check.explain(id, index).message,
    };
  });
}

export function conceptOccurrences(
  open: OpenModel,
  { view }: { view: string },
): readonly Occurrences[] {
  return open.checker.view(view).occurrences();
}

export const elementConcepts = batched(
  (open: OpenModel, id: StepId, { view }: { view: string }): Cell[] =>
    open.checker.view(view).cellsOf(id),
);

export const conceptExplanation = batched(
  (
    open: OpenModel,
    { id, concept }: Omit<Cell, 'holds'>,
    { view }: { view: string },
  ): ConceptExplanation => open.checker.view(view).explain(id, concept),
);

/** For each record, the refs of the templates that it passes. */
export function passedTemplates(open: OpenModel, batch: Batch<StepId, TemplateChoice>): string[][] {
  const { reading, followMappedItems } = batch;
  const tests = chooseTemplates(open.catalog, batch).map((template) => ({
    template,
    passes: open.checker.passTest({ template, reading, followMappedItems }),
  }));
  return batch.keys.map((id) => {
    open.checkpoint();
    return tests.filter(({ passes }) => passes(id)).map(({ template }) => template);
  });
}

function evaluate(
  open: OpenModel,
  request: ConceptRequest,
): { table: ConceptTable; filter: CellFilter; selection: ConceptSelection } {
  const check = open.checker.view(request.view);
  const selection = new ConceptSelection(check.plan, request);
  const elements = request.where ? open.select(request.where) : null;
  const table = check.table(elements, () => open.checkpoint());
  return { table, filter: { kinds: selection.kinds, elements }, selection };
}
