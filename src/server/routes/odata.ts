import type { Route } from '../route.js';

export function odataRoutes(): Route[] {
  return [];
}
