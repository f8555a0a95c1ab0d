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
import './selection/filter.js';
import './selection/order.js';
import './selection/totals.js';
import './contents/element.js';
import './contents/properties.js';
import './contents/associations.js';
import './contents/model.js';
import './contents/georeferencing.js';
import './contents/shapes.js';
import './mvdxml/templates.js';
import './mvdxml/rules.js';
import './mvdxml/libraries.js';
import './mvdxml/views.js';
import './mvdxml/results.js';
import './mvdxml/result-queries.js';
import './server.js';
import './changes.js';
import './typed/index.js';

let schema: GraphQLSchema | undefined;

/** The one schema, whatever models are served. It is built when it is first needed. */
export function graphQLSchema(): GraphQLSchema {
  return (schema ??= builder.toSchema({ sortSchema: false }));
}
