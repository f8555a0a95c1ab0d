import { CONFORMANCE_STATUSES } from '../../../engine/checks/verdict.js';
import type { CheckPlan } from '../../../engine/checks/plan.js';
import type { ListedFinding } from '../../../worker/operations/findings.js';
import { countOf, readableModels, VERDICT_PARAMETERS, verdictsOf } from '../../selection.js';
import { findingsSource, optional, required, type Fields, type Table } from '../table.js';
import { ELEMENT_COLUMNS, ELEMENT_KEY, TEMPLATE } from './shared-columns.js';

const VERDICT_COLUMNS = [
  ...ELEMENT_COLUMNS,
  TEMPLATE,
  required('status', 'text', 'PASS, FAIL, NOT_APPLICABLE or INDETERMINATE.'),
  optional('reason', 'text', 'For FAIL: MISSING or INVALID.'),
];

const VIOLATION_COUNT = required(
  'violationCount',
  'integer',
  'How many violations the element has, listed or not.',
);

const CONFORMANCE_COLUMNS = [
  ...VERDICT_COLUMNS,
  optional('message', 'text', 'The first violation, or why there is no verdict.'),
  VIOLATION_COUNT,
  optional('representations', 'text', 'Those that match, as identifier/type, joined by "; ".'),
  optional('aspects', 'text', 'The names of the shape aspects that match, joined by "; ".'),
];

export const conformance: Table = {
  name: 'conformance',
  description: 'One row for each element and template, with the verdict.',
  key: [...ELEMENT_KEY, 'template'],
  parameters: VERDICT_PARAMETERS,
  columns: CONFORMANCE_COLUMNS,
  async open(context, parameters) {
    const selection = await verdictsOf(context, parameters);
    const models = await readableModels(context, parameters);
    const filters = selection.checks.map(({ request }) => request.where);
    const options = { explained: CONFORMANCE_STATUSES, withInapplicable: true };
    const source = findingsSource(CONFORMANCE_COLUMNS, options, verdictFields)(selection, models);
    return { ...source, count: (reader) => countOf(reader, models, filters) };
  },
};

/** The rows of the elements that the template applies to. */
export const applicableSource = findingsSource(
  CONFORMANCE_COLUMNS,
  { explained: CONFORMANCE_STATUSES },
  verdictFields,
);

function verdictFields(
  { ref }: CheckPlan,
  { record, status, reason, grounds }: ListedFinding,
): Fields<(typeof CONFORMANCE_COLUMNS)[number]['name']>[] {
  if (!record || !grounds) return [];
  const joined = (texts: string[]): string | null => (texts.length > 0 ? texts.join('; ') : null);
  const representations = joined(
    grounds.representations.map(({ identifier, type }) => `${identifier ?? ''}/${type ?? ''}`),
  );
  const aspects = joined(grounds.aspects.flatMap(({ name }) => name ?? []));
  // V8 builds an object ten times slower if it starts with a spread and then gains keys.
  return [{ template: ref, ...record, ...grounds, status, reason, representations, aspects }];
}

const VIOLATION_COLUMNS = [
  ...VERDICT_COLUMNS,
  required('ordinal', 'integer', 'Its place among the element’s violations, from 1.'),
  required('code', 'text', 'The kind of violation.'),
  required('message', 'text', 'What is wrong.'),
  required('path', 'text', 'The attributes that lead from the element to the fault.'),
  optional('expected', 'text', 'What the template asks for.'),
  optional('found', 'text', 'What the model has.'),
  optional('recordId', 'integer', 'The number of the record at fault.'),
  optional('line', 'integer', 'The line of that record in the file.'),
  VIOLATION_COUNT,
];

export const violations: Table = {
  name: 'violations',
  description: 'One row for each listed violation of a template by an element.',
  key: [...ELEMENT_KEY, 'template', 'ordinal'],
  parameters: VERDICT_PARAMETERS,
  columns: VIOLATION_COLUMNS,
  async open(context, parameters) {
    const selection = await verdictsOf(context, parameters);
    const checks = selection.checks.map((check) => check.narrowed({ status: ['FAIL'] }));
    return violationsSource({ ...selection, checks }, await readableModels(context, parameters));
  },
};

const violationsSource = findingsSource(
  VIOLATION_COLUMNS,
  { explained: ['FAIL'] },
  (plan, finding) => {
    const { record, status, reason, grounds } = finding;
    if (!record || !grounds) return [];
    const head = { ...record, ...grounds, template: plan.ref, status, reason };
    return grounds.violations.map(({ expressId: recordId, ...own }, index) => ({
      ...head,
      ...own,
      recordId,
      ordinal: index + 1,
    }));
  },
);
