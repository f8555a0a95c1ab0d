import type { Route } from '../route.js';

export function bcfRoutes(): Route[] {
  return [];
}
