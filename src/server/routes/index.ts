import type { Services } from '../handler.js';
import type { Route } from '../route.js';
import { dashboardRoute } from './dashboard.js';
import { geometryRoute } from './geometry.js';
import { graphqlRoute } from './graphql.js';
import { healthRoutes } from './health.js';
import { odataRoutes } from './odata.js';
import { reportRoutes } from './reports.js';
import { revisionRoute } from './revisions.js';
import { tablesRoutes } from './tables.js';
import { uploadRoutes } from './uploads.js';

/** Every route. The first whose path and method fit is taken. */
export function createRoutes(services: Services): Route[] {
  return [
    graphqlRoute(services),
    ...healthRoutes(services),
    dashboardRoute,
    ...tablesRoutes(),
    ...odataRoutes(),
    ...reportRoutes,
    geometryRoute(),
    revisionRoute,
    ...uploadRoutes(services),
  ];
}
