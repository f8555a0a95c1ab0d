import type { FindingChangeKind } from '../../engine/compare/kinds.js';
import { findingChangesOf, findingOn, type FindingChangeNode } from '../../resolvers/comparison.js';
import type { CheckComparison } from '../../service/check-comparison.js';
import { CheckRef, OutcomeEnum } from '../checks/check.js';
import { FindingRef } from '../checks/findings.js';
import { RequirementRef } from '../checks/rule-sets.js';
import {
  addFields,
  enumOf,
  field,
  input,
  objectType,
  optional,
  type ResolvedField,
} from '../fields.js';
import { offsetConnection, PAGE_ARGS } from '../paging.js';
import { NARROWING, SeverityEnum } from '../verdict.js';

export const MEANINGS: Record<FindingChangeKind, string> = {
  NEWLY_FAILING: 'It fails, and did not before, or its record is new.',
  STILL_FAILING: 'It fails on both sides, for whatever cause.',
  UNDECIDED: 'It failed, and cannot be decided now.',
  FIXED: 'It failed, and passes.',
  GONE: 'It failed, and its record is gone or the requirement no longer applies to it.',
};
export const KindEnum = enumOf(
  'FindingChangeKind',
  'What became of a finding that fails on either side.',
  MEANINGS,
);

export const FindingChangeRef = objectType<FindingChangeNode>(
  'FindingChange',
  'One record against one requirement, on both sides.',
);
addFields(FindingChangeRef, {
  kind: field(KindEnum, 'What became of it.'),
  requirement: field(RequirementRef, 'The requirement.').from(({ compared, requirement }) =>
    compared.plan.requirement(requirement),
  ),
  severity: field(SeverityEnum, 'How much a failure matters.').from(
    ({ compared, requirement }) => compared.plan.requirement(requirement).severity,
  ),
  before: optional(FindingRef, 'The earlier finding, if there was one.').from((node) =>
    findingOn('before', node),
  ),
  after: optional(FindingRef, 'The later finding, if there is one.').from((node) =>
    findingOn('after', node),
  ),
});

const NARROWED = { severity: NARROWING.severity, requirements: NARROWING.requirements };

const countOf = (kind: FindingChangeKind): ResolvedField<CheckComparison> =>
  field('Int', `How many findings are so: ${MEANINGS[kind]}`, NARROWED).from(
    async (compared: CheckComparison, filter) => (await compared.counts(filter))[kind],
  );

export const CheckComparisonRef = objectType<CheckComparison>(
  'CheckComparison',
  'One rule set, as it is today, on both sides of a comparison.',
);
addFields(CheckComparisonRef, {
  newlyFailing: countOf('NEWLY_FAILING'),
  stillFailing: countOf('STILL_FAILING'),
  undecided: countOf('UNDECIDED'),
  fixed: countOf('FIXED'),
  gone: countOf('GONE'),
  outcome: field(OutcomeEnum, 'The later side’s, but that only a new failure makes it FAIL.').from(
    (compared) => compared.outcome(),
  ),
  warnings: field(['String'], 'What was not checked or not matched, and why.').from((compared) =>
    compared.warnings(),
  ),
  before: field(CheckRef, 'The check of the earlier side alone.').from(
    ({ checks }) => checks.before,
  ),
  after: field(CheckRef, 'The check of the later side alone.').from(({ checks }) => checks.after),
  findings: field(
    offsetConnection('FindingChangeConnection', FindingChangeRef, 'finding changes'),
    'By record, and then in the order of the requirements.',
    { kinds: input([KindEnum], 'Only these; all if left out.'), ...NARROWED, ...PAGE_ARGS },
  ).from(findingChangesOf),
});
