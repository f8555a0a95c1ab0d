import type { InputFieldRef } from '@pothos/core';
import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type {
  CheckFilter,
  ClassificationFilter,
  ConformanceFilter,
  RepresentationFilter,
} from '../../selection/filter.js';
import type { PropertyFilter } from '../../selection/property-filter.js';
import type { TextFilter } from '../../selection/text-filter.js';
import { builder } from '../builder.js';
import {
  EXCHANGE,
  FOLLOW_MAPPED_ITEMS,
  NARROWING,
  READING,
  ReasonEnum,
  RULES,
  StatusEnum,
  TEMPLATE_REF,
} from '../verdict.js';

const SET = { description: 'The exact name of its set; any set if left out.' };
const NAME = {
  required: true,
  description: 'Its exact name; Parent.Child within a complex property.',
} as const;
const CONTAINS = { description: 'Text that holds this.' };
const STARTS_WITH = { description: 'Text that starts with this.' };
const MATCHES = {
  description:
    'Text in which this RE2 pattern is found. Anchor it with ^ and $ to match the whole.',
};
const IGNORE_CASE = { description: 'Compare text without regard to letter case.' };

export const PropertyNameInput = builder.inputRef<PropertyName, false>('PropertyName');
PropertyNameInput.implement({
  description:
    'A property or a quantity. One that no served model holds is an error that lists the near matches.',
  fields: (t) => ({ set: t.string(SET), name: t.string(NAME) }),
});

export const TextFilterInput = builder.inputRef<TextFilter, false>('TextFilter');
TextFilterInput.implement({
  description:
    'Conditions on a text, which must all hold. Of several texts, one must meet them all.',
  fields: (t) => ({
    exists: t.boolean({ description: 'Whether there is such a text at all.' }),
    equals: t.string({ description: 'Exactly this text.' }),
    in: t.stringList({ description: 'One of these texts.' }),
    contains: t.string(CONTAINS),
    startsWith: t.string(STARTS_WITH),
    matches: t.string(MATCHES),
    ignoreCase: t.boolean(IGNORE_CASE),
  }),
});

export const PropertyFilterInput = builder.inputRef<PropertyFilter, false>('PropertyFilter');
PropertyFilterInput.implement({
  description:
    'Conditions on a property or a quantity, which one of its values must all meet. Numbers are in SI (m, m², kg, K, rad), and are equal within a millionth.',
  fields: (t) => ({
    set: t.string(SET),
    name: t.string(NAME),
    exists: t.boolean({
      description:
        'Whether it has a value. Without this field, a name that no served model holds is an error.',
    }),
    // Pothos types a JSON input as unknown, which it then cannot match with any field.
    equals: t.field({
      type: 'JSON',
      description: 'This text, number or boolean. "90" is not 90.',
    }) as InputFieldRef<typeof builder.$inferSchemaTypes, PropertyFilter['equals']>,
    in: t.field({ type: ['JSON'], description: 'One of these texts, numbers or booleans.' }),
    lt: t.float({ description: 'A number below this.' }),
    lte: t.float({ description: 'A number up to this.' }),
    gt: t.float({ description: 'A number above this.' }),
    gte: t.float({ description: 'A number from this up.' }),
    contains: t.string(CONTAINS),
    startsWith: t.string(STARTS_WITH),
    matches: t.string(MATCHES),
    ignoreCase: t.boolean(IGNORE_CASE),
  }),
});

export const ClassificationFilterInput = builder.inputRef<ClassificationFilter, false>(
  'ClassificationFilter',
);
ClassificationFilterInput.implement({
  description:
    'Conditions that one classification must all meet. With none, any classification does.',
  fields: (t) => ({
    system: t.field({ type: TextFilterInput, description: 'The name of the system.' }),
    code: t.field({
      type: TextFilterInput,
      description: 'The code; `startsWith` takes a whole branch.',
    }),
    name: t.field({ type: TextFilterInput, description: 'What the code stands for.' }),
  }),
});

export const RepresentationFilterInput = builder.inputRef<RepresentationFilter, false>(
  'RepresentationFilter',
);
RepresentationFilterInput.implement({
  description:
    'Conditions that one representation must all meet. With none, any representation does.',
  fields: (t) => ({
    identifier: t.field({ type: TextFilterInput, description: 'Its identifier: Body, Axis.' }),
    type: t.field({ type: TextFilterInput, description: 'Its type: SweptSolid, Brep.' }),
    itemTypes: t.stringList({
      description: 'One of its items is of one of these entities, or of a subtype.',
    }),
  }),
});

const STATUS = {
  type: [StatusEnum] as [typeof StatusEnum],
  description: 'One of these; any if left out.',
};
const REASON = { type: ReasonEnum, description: 'Only the failures of this kind.' };

export const ConformanceFilterInput = builder.inputRef<ConformanceFilter, false>(
  'ConformanceFilter',
);
ConformanceFilterInput.implement({
  description: 'A condition on the verdict of a template.',
  fields: (t) => ({
    template: t.string({ required: true, description: TEMPLATE_REF }),
    reading: t.field(READING),
    followMappedItems: t.boolean(FOLLOW_MAPPED_ITEMS),
    status: t.field(STATUS),
    reason: t.field(REASON),
  }),
});

export const CheckFilterInput = builder.inputRef<Omit<CheckFilter, 'kind'>, false>('CheckFilter');
CheckFilterInput.implement({
  description:
    'A condition on the verdict of any rule set, which is the worst of the element’s findings. `severity`, `requirements` and `causes` choose the findings that count.',
  fields: (t) => ({
    rules: t.string({ ...RULES, required: true }),
    exchange: t.string(EXCHANGE),
    reading: t.field(READING),
    followMappedItems: t.boolean(FOLLOW_MAPPED_ITEMS),
    status: t.field(STATUS),
    reason: t.field(REASON),
    severity: t.field(NARROWING.severity),
    requirements: t.field(NARROWING.requirements),
    causes: t.field(NARROWING.causes),
  }),
});
