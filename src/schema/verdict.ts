import { enumOf, type Args } from './fields.js';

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

export const READING = {
  type: ReadingEnum,
  defaultValue: 'DOCUMENTED',
  description: 'The form of the template.',
} as const;
export const FOLLOW_MAPPED_ITEMS = {
  defaultValue: false,
  description: 'Judge a mapped representation by what it maps to.',
};

export const TEMPLATE_REF = 'A uuid, a name in any letter case, or `library:name`.';

export const RULES = { description: `The rule set: its \`ref\`. ${TEMPLATE_REF}` };
export const EXCHANGE = {
  description:
    'The name or uuid of the exchange requirement that gives the severities. A view’s only one needs no naming.',
};
export const MODELS = { description: 'The ids of the models; all if left out.' };

/** The arguments and input fields that narrow a rule set’s findings. */
export const NARROWING = {
  severity: {
    type: [SeverityEnum] as [typeof SeverityEnum],
    description: 'Only the findings of these severities.',
  },
  requirements: {
    type: ['ID'] as ['ID'],
    description: 'Only the findings of the requirements with these keys.',
  },
  causes: {
    type: ['ID'] as ['ID'],
    description: 'Only the failures with the causes that have these keys.',
  },
};

/** The arguments of every field that checks against a template; `templateQuery` reads them. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function templateArgs(arg: Args) {
  return {
    template: arg.string({ required: true, description: TEMPLATE_REF }),
    reading: arg(READING),
    followMappedItems: arg.boolean(FOLLOW_MAPPED_ITEMS),
  };
}
