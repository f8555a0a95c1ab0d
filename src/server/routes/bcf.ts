import { exportBcf } from '../../outputs/bcf/export.js';
import { badParameter, readParameters } from '../../outputs/parameters.js';
import { checksOf, RULES_PARAMETERS, rulesOf, templatesOf } from '../../outputs/selection.js';
import type { Route, RouteCall } from '../route.js';

const FILE_NAME = 'failures.bcf';
const PARAMETERS = [
  ...RULES_PARAMETERS.filter((name) => name !== 'skipUnreadable'),
  'template',
  'reason',
  'causeKey',
] as const;

export function bcfRoutes(): Route[] {
  return [{ path: `/${FILE_NAME}`, methods: ['GET', 'HEAD'], access: 'read', handle }];
}

async function handle({ context, query, response }: RouteCall): Promise<void> {
  const parameters = readParameters(query, PARAMETERS, FILE_NAME);
  const { template, rules, model } = parameters;
  if (rules ? template : template?.length !== 1)
    throw badParameter('Give the parameter "rules", or else "template" and only once.');
  if (template && parameters.exchange !== undefined)
    throw badParameter('A template has no exchanges.');
  const checks = await checksOf(
    context,
    parameters,
    (rules ? rulesOf : templatesOf)(context, parameters),
  );
  const file = await exportBcf(context, context.scope(model), checks);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${FILE_NAME}"`,
    'Content-Length': file.length,
  });
  response.end(file);
}
