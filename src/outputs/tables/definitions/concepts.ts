import { ViewQuestion } from '../../../service/concepts.js';
import type { Context } from '../../../service/context.js';
import { badParameter, choose, CONCEPT_STATUSES, type Parameters } from '../../parameters.js';
import { ELEMENT_PARAMETERS, elementFilterOf, readableModels } from '../../selection.js';
import { optional, required, rowOf, type Part, type Table } from '../table.js';
import { ELEMENT_COLUMNS, ELEMENT_KEY } from './shared-columns.js';

const SLICE_ROWS = 1000;

export const concepts: Table = {
  name: 'concepts',
  description: 'One row for each concept of a model view and each object that it applies to.',
  key: [...ELEMENT_KEY, 'view', 'conceptIndex'],
  parameters: [...ELEMENT_PARAMETERS, 'view', 'exchange', 'status', 'severity'],
  columns: [
    ...ELEMENT_COLUMNS,
    required('view', 'text', 'The model view, under its plainest name.'),
    optional('exchange', 'text', 'The exchange requirement that gives "requirement".'),
    required('root', 'text', 'The name of the concept root.'),
    required('concept', 'text', 'The name of the concept.'),
    required('conceptUuid', 'text', 'Its uuid.'),
    required('conceptIndex', 'integer', 'Its place in the view, from 0.'),
    optional('holds', 'boolean', 'Whether its rules hold; null if that is undecided.'),
    required('status', 'text', 'MET, UNMET or UNDECIDED.'),
    optional('requirement', 'text', 'What the exchange asks, such as MANDATORY.'),
    required('severity', 'text', 'What it means to be unmet: ERROR, WARNING or INFO.'),
    optional('message', 'text', 'Why it is not met.'),
  ],
  async open(context, parameters) {
    const { columns } = concepts;
    const { exchange, severity } = parameters;
    const status = parameters.status?.map((each) => choose('status', each, CONCEPT_STATUSES));
    const views = viewsOf(context, parameters);
    if (exchange !== undefined && context.catalog.views.length === 0) {
      throw badParameter('No model view is loaded, so there is no exchange requirement.');
    }
    const where = await elementFilterOf(context, parameters);
    const questions = views.map((view) => {
      const args = { view, exchange, status, severity, where };
      const { request, selection } = new ViewQuestion(context, args);
      return { request, fixed: { view, exchange: selection.exchange?.name } };
    });
    const parts = (await readableModels(context, parameters)).flatMap((model) =>
      questions.map(({ request, fixed }): Part => async (reader, offset) => {
        const slice = { ...request, offset, limit: SLICE_ROWS };
        const found = await reader.call(model, 'conceptRows', slice);
        return {
          rows: found.map((row) => rowOf(columns, { ...row, ...fixed, model: model.id })),
          next: found.length < SLICE_ROWS ? null : offset + SLICE_ROWS,
        };
      }),
    );
    return { columns, parts };
  },
};

/** The named views, or all, each under its plainest name. */
export function viewsOf({ catalog }: Context, { view }: Parameters): string[] {
  const views = view?.map((name) => catalog.view(name)) ?? catalog.views;
  return [...new Set(views)].map((each) => catalog.refOfView(each));
}
