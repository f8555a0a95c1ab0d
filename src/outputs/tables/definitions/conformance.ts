import type { ServedModel } from '../../../store/live-models.js';
import {
  checksOf,
  countOf,
  readableModels,
  VERDICT_PARAMETERS,
  type Check,
} from '../../selection.js';
import { optional, required, type Part, type Table } from '../table.js';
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

export const conformance: Table = {
  name: 'conformance',
  description: 'One row for each element and template, with the verdict.',
  key: [...ELEMENT_KEY, 'template'],
  parameters: VERDICT_PARAMETERS,
  columns: [
    ...VERDICT_COLUMNS,
    optional('message', 'text', 'The first violation, or why there is no verdict.'),
    VIOLATION_COUNT,
    optional('representations', 'text', 'Those that match, as identifier/type, joined by "; ".'),
    optional('aspects', 'text', 'The names of the shape aspects that match, joined by "; ".'),
  ],
  async open(context, parameters) {
    const checks = await checksOf(context, parameters);
    const models = await readableModels(context, parameters);
    const filters = checks.map(({ where }) => where);
    return {
      columns: conformance.columns,
      parts: partsOf(models, checks, 'conformanceRows'),
      count: (reader) => countOf(reader, models, filters),
    };
  },
};

export const violations: Table = {
  name: 'violations',
  description: 'One row for each listed violation of a template by an element.',
  key: [...ELEMENT_KEY, 'template', 'ordinal'],
  parameters: VERDICT_PARAMETERS,
  columns: [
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
  ],
  async open(context, parameters) {
    const checks = await checksOf(context, parameters);
    const models = await readableModels(context, parameters);
    return { columns: violations.columns, parts: partsOf(models, checks, 'violationRows') };
  },
};

/** Model by model, so that each is opened once however many templates there are. */
function partsOf(
  models: readonly ServedModel[],
  checks: readonly Check[],
  operation: 'conformanceRows' | 'violationRows',
): Part[] {
  return models.flatMap((model) =>
    checks.map(
      (check): Part =>
        (reader, from) =>
          reader.call(model, operation, { ...check, from }),
    ),
  );
}
