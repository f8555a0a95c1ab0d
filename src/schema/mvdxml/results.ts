import type { RuleMessage, RuleResult } from '../../engine/checks/verdict.js';
import type { RequirementLevel } from '../../engine/mvdxml/model-view.js';
import { loadGrounds, type FindingNode } from '../../resolvers/findings.js';
import {
  CONCEPT_STATUS,
  conceptOf,
  type ConceptCounts,
  type Occurrences,
} from '../../service/concepts.js';
import type { ElementNode } from '../../service/located.js';
import { BindingRef, ViolationRef } from '../conformance.js';
import { addFields, enumOf, field, objectType, optional } from '../fields.js';
import { ElementRef, ModelRef } from '../refs.js';
import { SeverityEnum } from '../verdict.js';
import { ConceptRef, ConceptRootRef, RequirementEnum } from './views.js';

const HOLDS = 'Null if it could not be decided.';

export const ConceptStatusEnum = enumOf(
  'ConceptStatus',
  'Whether an element is as the chosen exchange wants it.',
  {
    MET: 'The concept holds or, if it is excluded or not recommended, does not.',
    UNMET: 'The opposite. `severity` says how much that matters.',
    UNDECIDED: 'It could not be decided. `message` says why.',
  },
);

const RuleMessageRef = objectType<RuleMessage>(
  'RuleMessage',
  'What the author of a rule wants to tell those who read its result.',
);
addFields(RuleMessageRef, {
  state: field('String', 'What it is for: success, failure, warning or comment.'),
  lang: field('String', 'Its language, such as en or de.'),
  text: field('String', 'The message.'),
});

const RuleResultRef = objectType<RuleResult>(
  'RuleResult',
  'The own result of one rule of a concept, or of a group of rules.',
);
addFields(RuleResultRef, {
  path: field('String', 'Its place in the tree: 1.2 is the second member of group 1.'),
  operator: optional('String', 'For a group: AND, OR, XOR, NAND, NOR or NXOR.'),
  parameters: optional('String', 'For a rule: its expression, as written.'),
  negated: field('Boolean', 'Whether the rule holds where its expression does not.'),
  description: optional('String', 'What its author says about it.'),
  holds: optional('Boolean', HOLDS),
  message: field('String', 'Its author’s message, if there is one, and what was found.'),
  ruleMessages: field(
    [RuleMessageRef],
    'All its author’s messages, for every state and language.',
  ).from(({ messages }) => messages),
  found: field(
    [BindingRef],
    'The values that satisfy the expression, or else those that come closest.',
  ),
});

/** A requirement of a view, which a result and a summary both show as a concept. */
type OfConcept = Pick<FindingNode, 'check' | 'requirement'>;

export const ConceptResultRef = objectType<FindingNode>(
  'ConceptResult',
  'One concept on one element that its root applies to.',
);
addFields(ConceptResultRef, {
  element: field(ElementRef, 'The element.').from(({ element }) => element as ElementNode),
  holds: optional('Boolean', `Whether its rules hold, whatever the exchange. ${HOLDS}`),
  status: field(ConceptStatusEnum, 'Whether the requirement is met.').from(
    ({ status }) => CONCEPT_STATUS[status],
  ),
  message: field('String', 'The rules that decide the result, and what was found.').from(
    async (node, _args, context) => (await loadGrounds(context, node)).message ?? '',
  ),
  rules: field([RuleResultRef], 'Every rule’s own result, each group before its members.').from(
    async (node, _args, context) => (await loadGrounds(context, node)).rules,
  ),
  violations: field(
    [ViolationRef],
    'For a concept with no rules: why its template does not pass.',
  ).from(async (node, _args, context) => (await loadGrounds(context, node)).violations),
  notes: field(
    ['String'],
    'What else bears on the result, such as an entity that the model’s schema lacks.',
  ).from(async (node, _args, context) => (await loadGrounds(context, node)).notes),
});

export const ConceptSummaryRef = objectType<OfConcept & ConceptCounts>(
  'ConceptSummary',
  'The results of one concept, counted.',
);
addFields(ConceptSummaryRef, {
  total: field('Int', 'The elements that it applies to.'),
  holds: field('Int', 'Those for which it holds.'),
  doesNotHold: field('Int', 'Those for which it does not.'),
  undecided: field('Int', 'Those for which it could not be decided.'),
  met: field('Int', 'Those that meet the requirement.'),
  unmet: field('Int', 'Those that do not.'),
});

for (const ref of [ConceptResultRef, ConceptSummaryRef]) {
  addFields(ref, {
    concept: field(ConceptRef, 'The concept.').from(({ check, requirement }) =>
      conceptOf(check.plan, requirement),
    ),
    requirement: optional(
      RequirementEnum,
      'What the chosen exchange asks of the concept; null if nothing.',
    ).from(
      ({ check, requirement }) =>
        check.plan.requirement(requirement).level as RequirementLevel | null,
    ),
    severity: field(SeverityEnum, 'How much it matters if the requirement is not met.').from(
      ({ check, requirement }) => check.plan.requirement(requirement).severity,
    ),
  });
}

export const OccurrenceResultRef = objectType<Occurrences>(
  'OccurrenceResult',
  'Whether a model has as many elements as a concept root allows.',
);
addFields(OccurrenceResultRef, {
  model: field(ModelRef, 'The model.'),
  root: field(ConceptRootRef, 'The root, with its bounds.'),
  count: field('Int', 'How many elements it selects.'),
  holds: optional('Boolean', `Whether that is within the bounds. ${HOLDS}`),
  message: field('String', 'Its author’s message, if there is one, and what was found.'),
});
