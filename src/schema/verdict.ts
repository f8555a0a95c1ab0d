import { enumOf, input, required } from './fields.js';

export const StatusEnum = enumOf(
  'ConformanceStatus',
  'The verdict of one template on one record.',
  {
    PASS: 'The rules hold.',
    FAIL: 'The rules do not hold; `reason` says in which way.',
    NOT_APPLICABLE: 'The template is not meant for this entity.',
    INDETERMINATE: 'Neither a pass nor a fail: it could not be decided. `notes` says why.',
  },
);

export const ReasonEnum = enumOf('FailureReason', 'The two ways to fail.', {
  MISSING: 'The element has nothing of the kind that the template describes.',
  INVALID: 'The element has such a thing, and it breaks a rule.',
});

export const ReadingEnum = enumOf(
  'Reading',
  'Which form of a template to use, where its documentation is stricter than its XML.',
  {
    DOCUMENTED: 'With the conditions that the documentation states.',
    PUBLISHED: 'The published XML, rule for rule.',
  },
);

export const SeverityEnum = enumOf('Severity', 'How much something matters.', {
  ERROR: 'It must be put right.',
  WARNING: 'It should be looked at.',
  INFO: 'Nothing requires it.',
});

export const TEMPLATE_REF = 'A uuid, a name in any letter case, or `library:name`.';
export const RULES = `The rule set: its \`ref\`. ${TEMPLATE_REF}`;

export const ATTRIBUTE_NAME =
  'An IFC attribute in any letter case: OverallWidth, OperationType. An unknown one is an error.';

export const MODELS = input(['ID'], 'The ids of the models; all if left out.');
export const EXCHANGE = input(
  'String',
  'The name or uuid of the exchange requirement that gives the severities. A view’s only one needs no naming.',
);

export const TEMPLATE_OPTIONS = {
  reading: input(ReadingEnum, 'The form of the template.', 'DOCUMENTED'),
  followMappedItems: input('Boolean', 'Judge a mapped representation by what it maps to.', false),
};

/** The arguments of every field that checks against a template; `templateQuery` reads them. */
export const TEMPLATE_ARGS = { template: required('String', TEMPLATE_REF), ...TEMPLATE_OPTIONS };

/** The arguments and input fields that narrow a rule set’s findings. */
export const NARROWING = {
  severity: input([SeverityEnum], 'Only the findings of these severities.'),
  requirements: input(['ID'], 'Only the findings of the requirements with these keys.'),
  causes: input(['ID'], 'Only the failures with the causes that have these keys.'),
};
