// All of the schema but the typed layer, which has a type for each IFC entity.
import type { GraphQLSchema } from 'graphql';
import { builder } from './builder.js';
// In the order in which GraphiQL's documentation should list them.
import './models.js';
import './checks/rule-sets.js';
import './checks/findings.js';
import './checks/check.js';
import './revisions.js';
import './comparison/comparison.js';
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
// The typed layer's scalar. Defined with that layer, its place would depend on the first query.
import './logical.js';

let schema: GraphQLSchema | undefined;

/** The types that have been defined so far. */
export function definedSchema(): GraphQLSchema {
  return (schema ??= builder.toSchema({ sortSchema: false }));
}

/** Adds types, and fields of those that there are. */
export function extendSchema(define: () => void): void {
  define();
  schema = undefined;
}
