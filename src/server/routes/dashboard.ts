import type { Route } from '../route.js';

export function dashboardRoutes(): Route[] {
  return [];
}
