import type { Route } from '../route.js';

export function tablesRoutes(): Route[] {
  return [];
}
