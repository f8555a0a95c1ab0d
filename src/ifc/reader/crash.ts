import { UserError } from '../../common/errors.js';

/**
 * web-ifc trapped or ran out of memory. Its instance, and with it every model of this thread, can
 * no longer be trusted: the thread must be replaced.
 */
export class WebIfcCrash extends UserError {
  constructor(cause: unknown) {
    super('PARSER_CRASHED', 'The IFC parser crashed or ran out of memory on this model.');
    this.cause = cause;
  }
}
