import type { Route } from '../route.js';

export function geometryRoutes(): Route[] {
  return [];
}
