import type { GraphQLSchema } from 'graphql';
import { builder } from './builder.js';
// In the order in which GraphiQL's documentation should list them.
import './models.js';
import './checks/rule-sets.js';
import './checks/findings.js';
import './checks/check.js';
import './elements.js';
import './element-lists.js';
import './templates.js';
import './conformance.js';
import './shapes.js';
import './selection/index.js';
import './contents/index.js';
import './mvdxml/index.js';
import './server.js';
import './changes.js';
import './typed/index.js';

let schema: GraphQLSchema | undefined;

/** The one schema, whatever models are served. It is built when it is first needed. */
export function graphQLSchema(): GraphQLSchema {
  return (schema ??= builder.toSchema({ sortSchema: false }));
}
