import type { Services } from '../handler.js';
import type { Route } from '../route.js';
import { bcfRoutes } from './bcf.js';
import { dashboardRoutes } from './dashboard.js';
import { geometryRoutes } from './geometry.js';
import { graphqlRoute } from './graphql.js';
import { healthRoutes } from './health.js';
import { odataRoutes } from './odata.js';
import { tablesRoutes } from './tables.js';
import { uploadRoutes } from './uploads.js';

/** Every route. The first whose path and method fit is taken. */
export function createRoutes(services: Services): Route[] {
  return [
    graphqlRoute(services),
    ...healthRoutes(services),
    ...dashboardRoutes(),
    ...tablesRoutes(),
    ...odataRoutes(),
    ...bcfRoutes(),
    ...geometryRoutes(),
    ...uploadRoutes(services),
  ];
}
