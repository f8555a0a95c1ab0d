import { UserError } from '../../common/errors.js';

export function badQuery(message: string): UserError {
  return new UserError('BAD_ODATA_QUERY', message);
}

/** For what OData defines and this service lacks. To pass over it would give a wrong answer. */
export function notImplemented(what: string): UserError {
  return new UserError('NOT_IMPLEMENTED', `${what} is not supported.`);
}
