// Findings in the words of mvdXML, for the fields, the table and the reports of model views.
import { unknownName } from '../common/near-matches.js';
import { isNamed, type CheckPlan, type FindingFilter } from '../engine/checks/plan.js';
import type { Weight } from '../engine/checks/rule-set.js';
import { totalOf, type Counts } from '../engine/checks/tally.js';
import type { Truth } from '../engine/checks/truth.js';
import { CONFORMANCE_STATUSES, type Severity } from '../engine/checks/verdict.js';
import type { PlannedConcept, PlannedRoot, ViewPlan } from '../engine/mvdxml/view/plan.js';
import type { ViewRuleSet } from '../engine/mvdxml/view/view-rule-set.js';
import type { Optional } from '../selection/input.js';
import type { ServedModel } from '../store/live-models.js';
import type { ListedFinding } from '../worker/operations/findings.js';
import type { Check } from './check.js';
import type { RulesChoice } from './plans.js';

export const CONCEPT_STATUS = {
  PASS: 'MET',
  FAIL: 'UNMET',
  INDETERMINATE: 'UNDECIDED',
  NOT_APPLICABLE: 'UNDECIDED',
} as const;
export const STATUS_OF_CONCEPT = {
  MET: 'PASS',
  UNMET: 'FAIL',
  UNDECIDED: 'INDETERMINATE',
} as const;

export type ConceptStatus = keyof typeof STATUS_OF_CONCEPT;

/** `concepts` are given by uuid or by name. */
export type ConceptFilter = Optional<{
  concepts: readonly string[];
  holds: boolean;
  status: readonly ConceptStatus[];
  severity: readonly Severity[];
}>;

export interface ViewChoice extends Pick<RulesChoice, 'draft' | 'exchange'> {
  readonly view: string;
}

export type ConceptCounts = Record<
  'holds' | 'doesNotHold' | 'undecided' | 'met' | 'unmet' | 'total',
  number
>;

export function viewChoice({ view, draft, exchange }: ViewChoice): RulesChoice {
  return { rules: view, kind: 'MODEL_VIEW', draft, exchange };
}

function viewPlanOf({ ruleSet }: CheckPlan): ViewPlan {
  return (ruleSet as ViewRuleSet).plan;
}

export function conceptOf(plan: CheckPlan, requirement: number): PlannedConcept {
  const concept = viewPlanOf(plan).concepts[requirement];
  if (!concept) throw new Error(`Requirement ${requirement} is no concept.`);
  return concept;
}

export function conceptFilter(
  plan: CheckPlan,
  { concepts, holds, status, severity }: ConceptFilter,
): FindingFilter {
  const all = viewPlanOf(plan).concepts;
  const requirements = concepts?.flatMap((ref) => {
    const named = all.filter(({ concept }) => isNamed(concept, ref));
    if (named.length > 0) return named.map(({ index }) => plan.requirement(index).key);
    const names = all.map(({ concept }) => concept.name);
    throw unknownName('UNKNOWN_CONCEPT', 'concept', ref, names);
  });
  const statuses = status?.map((each) => STATUS_OF_CONCEPT[each]);
  return { about: 'RECORD', requirements, holds, severity, status: statuses };
}

export function conceptCounts(counts: Weight & Counts): ConceptCounts {
  const { passed: met, failed: unmet, indeterminate: undecided } = counts;
  const [holds, doesNotHold] = counts.unwanted ? [unmet, met] : [met, unmet];
  return { holds, doesNotHold, undecided, met, unmet, total: totalOf(counts) };
}

/** The fields of the table `concepts`, and of a view's JSON report. */
export function conceptFields(
  plan: CheckPlan,
  { requirement, holds, status, grounds }: ListedFinding,
): ConceptFields {
  const { group, name, level = null, severity } = plan.requirement(requirement);
  const { uuid } = conceptOf(plan, requirement).concept;
  return {
    root: group,
    concept: name,
    conceptUuid: uuid,
    holds,
    status: CONCEPT_STATUS[status],
    requirement: level,
    severity,
    message: grounds?.message ?? null,
  };
}

type ConceptFields = Record<'root' | 'concept' | 'conceptUuid' | 'status' | 'severity', string> &
  Record<'requirement' | 'message', string | null> & { holds: Truth };

export interface Occurrences {
  readonly model: ServedModel;
  readonly root: PlannedRoot;
  readonly count: number;
  readonly holds: Truth;
  readonly message: string;
}

/** Whether each bounded root selects as many records as it may. */
export async function occurrencesIn(check: Check, model: ServedModel): Promise<Occurrences[]> {
  const { concepts, boundedRoots } = viewPlanOf(check.plan);
  // The model as a whole comes first, so one slice of one finding holds them all.
  const { items } = await check
    .narrowed({ about: 'MODEL' })
    .findingsIn(model, { from: 0, limit: 1, explained: CONFORMANCE_STATUSES });
  return items.flatMap(({ requirement, holds, grounds }) => {
    const root = boundedRoots[requirement - concepts.length];
    return root
      ? { model, root, holds, count: grounds?.count ?? 0, message: grounds?.message ?? '' }
      : [];
  });
}
