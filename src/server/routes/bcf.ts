import { exportBcf } from '../../bcf/export.js';
import { UserError } from '../../common/errors.js';
import { unknownName } from '../../common/near-matches.js';
import { validateSelection } from '../../resolvers/validate-selection.js';
import { templateQuery } from '../../selection/input.js';
import { parseFilter } from '../../selection/parse-filter.js';
import type { Exchange, Route } from '../route.js';

const SINGLE = ['template', 'reading', 'followMappedItems', 'reason', 'where'];
const PARAMETERS = [...SINGLE, 'model', 'ifcType'];

export function bcfRoutes(): Route[] {
  return [{ path: '/failures.bcf', methods: ['GET', 'HEAD'], access: 'read', handle }];
}

async function handle({ context, query, response }: Exchange): Promise<void> {
  for (const name of query.keys()) {
    if (!PARAMETERS.includes(name))
      throw unknownName('UNKNOWN_PARAMETER', 'parameter', name, PARAMETERS);
    if (SINGLE.includes(name) && query.getAll(name).length > 1) {
      throw new UserError('BAD_PARAMETER', `Give the parameter "${name}" only once.`);
    }
  }
  const template = query.get('template');
  if (template === null) throw new UserError('BAD_PARAMETER', 'Give the parameter "template".');
  const check = templateQuery(template, {
    reading: oneOf(query, 'reading', ['DOCUMENTED', 'PUBLISHED']),
    followMappedItems: oneOf(query, 'followMappedItems', ['true', 'false']) === 'true',
  });
  const reason = oneOf(query, 'reason', ['INVALID', 'MISSING']);
  const where = {
    and: [parseFilter(jsonOf(query.get('where') ?? '{}'))],
    ifcTypes: query.has('ifcType') ? query.getAll('ifcType') : null,
    conformance: reason && { ...check, reason },
  };
  const scope = context.scope(query.has('model') ? query.getAll('model') : null);
  await validateSelection(context, where, [], scope);
  const file = await exportBcf(context, scope, check, where);
  response.writeHead(200, {
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': 'attachment; filename="failures.bcf"',
    'Content-Length': file.length,
  });
  response.end(file);
}

function oneOf<const T extends string>(
  query: URLSearchParams,
  name: string,
  values: readonly T[],
): T | null {
  const given = query.get(name);
  if (given === null) return null;
  const value = values.find((each) => each.toLowerCase() === given.toLowerCase());
  if (value) return value;
  throw new UserError(
    'BAD_PARAMETER',
    `"${name}" must be ${values.join(' or ')}; it is ${JSON.stringify(given)}.`,
  );
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new UserError('BAD_PARAMETER', 'The parameter "where" is not JSON.');
  }
}
