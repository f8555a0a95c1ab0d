import type { TemplateQuery } from '../../../engine/checks/verdict.js';
import type { Dimension, Grouping } from '../../../selection/groups.js';
import { mergeSummaries, type SummaryRow } from '../../../selection/summary.js';
import type { Context } from '../../../service/context.js';
import type { ServedModel } from '../../../store/live-models.js';
import type { Row } from '../../../worker/operations/tables.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { checksOf, scopeOf, twoAtATime, VERDICT_PARAMETERS, type Check } from '../../selection.js';
import { requireProperties } from '../property-columns.js';
import { allSteps, recallInSteps } from '../steps.js';
import { optional, partOf, required, rowOf, type Table } from '../table.js';
import {
  CLASSIFICATION,
  MATERIAL,
  PREDEFINED_TYPE,
  TEMPLATE,
  TYPE_NAME,
} from './shared-columns.js';

export const summary: Table = {
  name: 'summary',
  description: 'One row for each template and group of elements, with the counts of its verdicts.',
  key: ['template', 'groupKey'],
  parameters: [...VERDICT_PARAMETERS, 'groupBy', 'property'],
  columns: [
    TEMPLATE,
    optional('model', 'text', 'The id of the model.'),
    optional('ifcType', 'text', 'The exact entity.'),
    optional('storey', 'text', 'The name of the storey.'),
    optional('storeyElevation', 'number', 'In metres: that of the lowest storey of this name.'),
    TYPE_NAME,
    PREDEFINED_TYPE,
    MATERIAL,
    CLASSIFICATION,
    {
      ...optional('propertyValue', 'text', 'The value of "property", as text.'),
      spells: 'propertyNumber',
    },
    optional('propertyNumber', 'number', 'That value in "propertyUnit", if it is one number.'),
    optional('propertyUnit', 'text', 'SI, unless the file’s unit cannot be converted.'),
    required('passed', 'integer', 'The elements that pass.'),
    required('failed', 'integer', 'Those that fail: missing + invalid.'),
    required('missing', 'integer', 'Those that lack what the template is about.'),
    required('invalid', 'integer', 'Those that have it in a wrong form.'),
    required('notApplicable', 'integer', 'Those that the template does not apply to.'),
    required('indeterminate', 'integer', 'Those that could not be decided.'),
    optional('passRate', 'number', 'passed / (passed + failed); null if that is 0 / 0.'),
    required('groupKey', 'text', 'The group’s values in one text, to tell rows apart.'),
  ],
  async open(context, parameters) {
    const checks = await checksOf(context, parameters);
    const grouping = await groupingOf(context, parameters);
    const byModel = await context.across(scopeOf(context, parameters), (model) =>
      twoAtATime(checks, (check) => groupsOf(context, model, { ...check, grouping })),
    );
    const parts = checks.map(({ query }, index) => {
      const groups = mergeSummaries(
        byModel.flatMap((answers) => answers[index] ?? []),
        grouping,
      );
      return partOf(groups.map((group) => summaryRow(query, group)));
    });
    return { columns: summary.columns, parts };
  },
};

export function dimensionsOf({ groupBy = ['MODEL'] }: Parameters): Dimension[] {
  const dimensions = groupBy.filter((each) => each !== 'NONE');
  if (dimensions.length === 0 || dimensions.length === groupBy.length) return dimensions;
  throw badParameter('In "groupBy", NONE must stand alone.');
}

async function groupingOf(context: Context, parameters: Parameters): Promise<Grouping> {
  const by = dimensionsOf(parameters);
  if ((parameters.property?.length ?? 0) !== Number(by.includes('PROPERTY'))) {
    throw badParameter(
      'To group by a property, put PROPERTY in "groupBy" and give one "property".',
    );
  }
  const [property = null] = await requireProperties(context, parameters);
  return { by, property };
}

function groupsOf(
  context: Context,
  model: ServedModel,
  request: Check & { readonly grouping: Grouping },
): Promise<SummaryRow[]> {
  return recallInSteps(context, model, ['summaryGroups', request], async () => {
    const steps = await allSteps((from) =>
      context.call(model, 'summaryStep', { ...request, from }),
    );
    return mergeSummaries(
      steps.flatMap(({ groups }) => groups),
      request.grouping,
    );
  });
}

function summaryRow({ template }: TemplateQuery, group: SummaryRow): Row {
  const { model, ifcType, storey, typeName, predefinedType, material, classification } = group;
  const { propertyValue, propertyUnit } = group;
  const values = { model, ifcType, storey, typeName, predefinedType, material, classification };
  return rowOf(summary.columns, {
    ...group,
    template,
    propertyValue: propertyValue?.toString(),
    propertyNumber: Number.isFinite(propertyValue) ? propertyValue : null,
    groupKey: JSON.stringify(
      { ...values, propertyValue, propertyUnit },
      (_name, value: unknown) => value ?? undefined,
    ),
  });
}
