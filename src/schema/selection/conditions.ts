import type { PropertyName } from '../../ifc/elements/properties/property.js';
import type {
  AttributeFilter,
  CheckFilter,
  ClassificationFilter,
  ConformanceFilter,
  RepresentationFilter,
} from '../../selection/filter.js';
import type { PropertyFilter } from '../../selection/property-filter.js';
import type { TextFilter } from '../../selection/text-filter.js';
import { input, inputType, required } from '../fields.js';
import {
  ATTRIBUTE_NAME,
  EXCHANGE,
  NARROWING,
  ReasonEnum,
  RULES,
  StatusEnum,
  TEMPLATE_ARGS,
  TEMPLATE_OPTIONS,
} from '../verdict.js';

const PROPERTY_NAME = {
  set: input('String', 'The exact name of its set; any set if left out.'),
  name: required('String', 'Its exact name; Parent.Child within a complex property.'),
};
const TEXT_CONDITIONS = {
  contains: input('String', 'Text that holds this.'),
  startsWith: input('String', 'Text that starts with this.'),
  matches: input(
    'String',
    'Text in which this RE2 pattern is found. Anchor it with ^ and $ to match the whole.',
  ),
  ignoreCase: input('Boolean', 'Compare text without regard to letter case.'),
};

export const PropertyNameInput = inputType<PropertyName>('PropertyName', {
  description:
    'A property or a quantity. One that no served model holds is an error that lists the near matches.',
  fields: () => PROPERTY_NAME,
});

export const TextFilterInput = inputType<TextFilter>('TextFilter', {
  description:
    'Conditions on a text, which must all hold. Of several texts, one must meet them all.',
  fields: () => ({
    exists: input('Boolean', 'Whether there is such a text at all.'),
    equals: input('String', 'Exactly this text.'),
    in: input(['String'], 'One of these texts.'),
    ...TEXT_CONDITIONS,
  }),
});

const VALUE_CONDITIONS = {
  equals: input('JSON', 'This text, number or boolean. "90" is not 90.'),
  in: input(['JSON'], 'One of these texts, numbers or booleans.'),
  lt: input('Float', 'A number below this.'),
  lte: input('Float', 'A number up to this.'),
  gt: input('Float', 'A number above this.'),
  gte: input('Float', 'A number from this up.'),
  ...TEXT_CONDITIONS,
};

export const PropertyFilterInput = inputType<PropertyFilter>('PropertyFilter', {
  description:
    'Conditions on a property or a quantity, which one of its values must all meet. Numbers are in SI (m, m², kg, K, rad), and are equal within a millionth.',
  fields: () => ({
    ...PROPERTY_NAME,
    exists: input(
      'Boolean',
      'Whether it has a value. Without this field, a name that no served model holds is an error.',
    ),
    ...VALUE_CONDITIONS,
  }),
});

export const AttributeFilterInput = inputType<AttributeFilter>('AttributeFilter', {
  description:
    'Conditions on an attribute, which are those of a `PropertyFilter`. Numbers are in SI.',
  fields: () => ({
    name: required('String', ATTRIBUTE_NAME),
    exists: input('Boolean', 'Whether it has a value.'),
    ...VALUE_CONDITIONS,
  }),
});

export const ClassificationFilterInput = inputType<ClassificationFilter>('ClassificationFilter', {
  description:
    'Conditions that one classification must all meet. With none, any classification does.',
  fields: () => ({
    system: input(TextFilterInput, 'The name of the system.'),
    code: input(TextFilterInput, 'The code; `startsWith` takes a whole branch.'),
    name: input(TextFilterInput, 'What the code stands for.'),
    includeBroader: input('Boolean', 'A code that it hangs from, at any level, may meet them too.'),
  }),
});

export const RepresentationFilterInput = inputType<RepresentationFilter>('RepresentationFilter', {
  description:
    'Conditions that one representation must all meet. With none, any representation does.',
  fields: () => ({
    identifier: input(TextFilterInput, 'Its identifier: Body, Axis.'),
    type: input(TextFilterInput, 'Its type: SweptSolid, Brep.'),
    itemTypes: input(['String'], 'One of its items is of one of these entities, or of a subtype.'),
  }),
});

const VERDICT = {
  status: input([StatusEnum], 'One of these; any if left out.'),
  reason: input(ReasonEnum, 'Only the failures of this kind.'),
};

export const ConformanceFilterInput = inputType<ConformanceFilter>('ConformanceFilter', {
  description: 'A condition on the verdict of a template.',
  fields: () => ({ ...TEMPLATE_ARGS, ...VERDICT }),
});

export const CheckFilterInput = inputType<Omit<CheckFilter, 'kind'>>('CheckFilter', {
  description:
    'A condition on the verdict of any rule set, which is the worst of the element’s findings. `severity`, `requirements` and `causes` choose the findings that count.',
  fields: () => ({
    rules: required('String', RULES),
    exchange: EXCHANGE,
    ...TEMPLATE_OPTIONS,
    ...VERDICT,
    ...NARROWING,
  }),
});
