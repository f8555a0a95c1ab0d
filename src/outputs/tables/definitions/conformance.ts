import { CONFORMANCE_STATUSES } from '../../../engine/checks/verdict.js';
import type { Check } from '../../../service/check.js';
import type { ServedModel } from '../../../store/live-models.js';
import { countOf, readableModels, templateChecksOf, VERDICT_PARAMETERS } from '../../selection.js';
import { findingsSource, optional, required, type Source, type Table } from '../table.js';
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
    const checks = await templateChecksOf(context, parameters);
    const models = await readableModels(context, parameters);
    const source = conformanceSource(models, checks, true);
    return {
      ...source,
      count: (reader) =>
        countOf(
          reader,
          models,
          checks.map(({ request }) => request.where),
        ),
    };
  },
};

export function conformanceSource(
  models: readonly ServedModel[],
  checks: readonly Check[],
  withInapplicable: boolean,
): Source {
  const joined = (texts: string[]): string | null => (texts.length > 0 ? texts.join('; ') : null);
  return findingsSource(
    CONFORMANCE_COLUMNS,
    models,
    checks,
    { explained: CONFORMANCE_STATUSES, withInapplicable },
    ({ ref }, { record, status, reason, grounds }) => {
      if (!record || !grounds) return [];
      const representations = joined(
        grounds.representations.map(({ identifier, type }) => `${identifier ?? ''}/${type ?? ''}`),
      );
      const aspects = joined(grounds.aspects.flatMap(({ name }) => name ?? []));
      return [{ ...record, ...grounds, template: ref, status, reason, representations, aspects }];
    },
  );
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
    const checks = (await templateChecksOf(context, parameters)).map((check) =>
      check.narrowed({ status: ['FAIL'] }),
    );
    const models = await readableModels(context, parameters);
    return findingsSource(
      VIOLATION_COLUMNS,
      models,
      checks,
      { explained: ['FAIL'] },
      ({ ref }, { record, status, reason, grounds }) => {
        if (!record || !grounds) return [];
        const head = {
          ...record,
          template: ref,
          status,
          reason,
          violationCount: grounds.violationCount,
        };
        return grounds.violations.map(({ expressId, ...rest }, index) => ({
          ...head,
          ...rest,
          recordId: expressId,
          ordinal: index + 1,
        }));
      },
    );
  },
};
