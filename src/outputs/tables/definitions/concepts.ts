import { UNMET } from '../../../engine/checks/verdict.js';
import { distinct } from '../../../ifc/elements/records.js';
import { conceptFields, STATUS_OF_CONCEPT, viewChoice } from '../../../service/concepts.js';
import type { Context } from '../../../service/context.js';
import { explainingUnknown, planOf, unreadLibraries } from '../../../service/plans.js';
import { badParameter, choose, CONCEPT_STATUSES, type Parameters } from '../../parameters.js';
import { ELEMENT_PARAMETERS, readableModels, selectionOf } from '../../selection.js';
import { findingsSource, optional, required, type Table } from '../table.js';
import { ELEMENT_COLUMNS, ELEMENT_KEY } from './shared-columns.js';

const CONCEPT_COLUMNS = [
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
];

export const concepts: Table = {
  name: 'concepts',
  description: 'One row for each concept of a model view and each object that it applies to.',
  key: [...ELEMENT_KEY, 'view', 'conceptIndex'],
  parameters: [...ELEMENT_PARAMETERS, 'view', 'exchange', 'status', 'severity'],
  columns: CONCEPT_COLUMNS,
  async open(context, parameters) {
    const { exchange, severity } = parameters;
    const status = parameters.status?.map(
      (each) => STATUS_OF_CONCEPT[choose('status', each, CONCEPT_STATUSES)],
    );
    const plans = (
      parameters.chosen ??
      viewsOf(context, parameters).map((view) => viewChoice({ view, exchange }))
    ).map((choice) => planOf(context, choice));
    // A file that does not load may hold the very view that was wanted.
    const unread = (parameters.view ?? parameters.isNamed) ? [] : unreadLibraries(context);
    if (exchange !== undefined && context.catalog.views.length + unread.length === 0) {
      throw badParameter('No model view is loaded, so there is no exchange requirement.');
    }
    const filter = { about: 'RECORD', status, severity } as const;
    const selection = await selectionOf(context, parameters, plans, { filter, unread });
    return conceptsSource(selection, await readableModels(context, parameters));
  },
};

export const conceptsSource = findingsSource(
  CONCEPT_COLUMNS,
  { explained: UNMET },
  (plan, finding) => {
    const { record, requirement: conceptIndex } = finding;
    const [view, exchange] = [plan.ref, plan.exchange?.name];
    return record
      ? [{ view, exchange, conceptIndex, ...record, ...conceptFields(plan, finding) }]
      : [];
  },
);

/** The named views, or all, each under its plainest name. */
export function viewsOf(context: Context, { view }: Parameters): string[] {
  const { catalog } = context;
  const refOf = (rules: string): string =>
    explainingUnknown(context, () => catalog.plan({ rules, kind: 'MODEL_VIEW' })).ref;
  return distinct(view?.map(refOf) ?? catalog.views.map((each) => catalog.refOf(each)));
}
