import type { ArgBuilder } from '@pothos/core';
import { builder, type Types } from './builder.js';

export const StatusEnum = builder.enumType('ConformanceStatus', {
  description: 'The verdict of one template on one record.',
  values: {
    PASS: { description: 'The rules hold.' },
    FAIL: { description: 'The rules do not hold; `reason` says in which way.' },
    NOT_APPLICABLE: { description: 'The template is not meant for this entity.' },
    INDETERMINATE: {
      description: 'Neither a pass nor a fail: it could not be decided. `notes` says why.',
    },
  } as const,
});

export const ReasonEnum = builder.enumType('FailureReason', {
  description: 'The two ways to fail.',
  values: {
    MISSING: { description: 'The element has nothing of the kind that the template describes.' },
    INVALID: { description: 'The element has such a thing, and it breaks a rule.' },
  } as const,
});

export const ReadingEnum = builder.enumType('Reading', {
  description: 'Which form of a template to use, where its documentation is stricter than its XML.',
  values: {
    DOCUMENTED: { description: 'With the conditions that the documentation states.' },
    PUBLISHED: { description: 'The published XML, rule for rule.' },
  } as const,
});

export const TEMPLATE_REF = 'A uuid, a name in any letter case, or `library:name`.';

/** The arguments of every field that checks against a template; `templateQuery` reads them. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- Pothos infers it
export function templateArgs(arg: ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<Types>>) {
  return {
    template: arg.string({ required: true, description: TEMPLATE_REF }),
    reading: arg({
      type: ReadingEnum,
      defaultValue: 'DOCUMENTED',
      description: 'The form of the template.',
    }),
    followMappedItems: arg.boolean({
      defaultValue: false,
      description: 'Judge a mapped representation by what it maps to.',
    }),
  };
}
