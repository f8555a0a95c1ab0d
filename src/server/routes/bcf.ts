import { exportBcf } from '../../outputs/bcf/export.js';
import { badParameter, readParameters } from '../../outputs/parameters.js';
import { allOf, verdictFilterOf } from '../../outputs/selection.js';
import { templateQuery } from '../../selection/input.js';
import { validateSelection } from '../../service/validate-selection.js';
import type { Exchange, Route } from '../route.js';

const FILE_NAME = 'failures.bcf';
const PARAMETERS = [
  'template',
  'reading',
  'followMappedItems',
  'model',
  'reason',
  'ifcType',
  'where',
] as const;

export function bcfRoutes(): Route[] {
  return [{ path: `/${FILE_NAME}`, methods: ['GET', 'HEAD'], access: 'read', handle }];
}

async function handle({ context, query, response }: Exchange): Promise<void> {
  const parameters = readParameters(query, PARAMETERS, FILE_NAME);
  const { template: [template, ...others] = [], model, ifcType } = parameters;
  if (template === undefined || others.length > 0) {
    throw badParameter('Give the parameter "template", and only once.');
  }
  const check = templateQuery(template, parameters);
  const where = allOf(
    parameters.where,
    ifcType && { ifcTypes: ifcType },
    verdictFilterOf(check, parameters),
  );
  const scope = context.scope(model);
  await validateSelection(context, where, [], scope);
  const file = await exportBcf(context, scope, check, where);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': `attachment; filename="${FILE_NAME}"`,
    'Content-Length': file.length,
  });
  response.end(file);
}
