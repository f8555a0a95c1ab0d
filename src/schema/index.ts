import { extendSchema } from './friendly.js';
import { defineTypedLayer } from './typed/index.js';

extendSchema(defineTypedLayer);

/** The one schema, whatever models are served. It is built when it is first needed. */
export { definedSchema as graphQLSchema } from './friendly.js';
