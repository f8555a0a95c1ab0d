import { exportBcf } from '../../outputs/bcf/export.js';
import { badParameter, readParameters } from '../../outputs/parameters.js';
import { RULES_PARAMETERS, rulesOf, selectionOf, templatesOf } from '../../outputs/selection.js';
import { send } from '../respond.js';
import { READING, type Route, type RouteCall } from '../route.js';

const FILE_NAME = 'failures.bcf';
const PARAMETERS = [
  ...RULES_PARAMETERS.filter((name) => name !== 'skipUnreadable'),
  'template',
  'reason',
  'causeKey',
] as const;

export const bcfRoute: Route = { ...READING, path: `/${FILE_NAME}`, handle };

async function handle({ context, query, response }: RouteCall): Promise<void> {
  const parameters = readParameters(query, PARAMETERS, FILE_NAME);
  const { template, rules, model } = parameters;
  if (rules ? template : template?.length !== 1)
    throw badParameter('Give the parameter "rules", or else "template" and only once.');
  if (template && parameters.exchange !== undefined)
    throw badParameter('A template has no exchanges.');
  const plans = (rules ? rulesOf : templatesOf)(context, parameters);
  const { checks, confirmEmpty } = await selectionOf(context, parameters, plans);
  const file = await exportBcf(context, context.scope(model), checks, confirmEmpty);
  response.setHeader('Content-Disposition', `attachment; filename="${FILE_NAME}"`);
  send(response, 'application/octet-stream', file);
}
