import { bundleRoute } from './bundle/route.ts';
import { openapiRoute } from './openapi/route.ts';
import { recipeRoutes } from './recipes/routes.ts';
import type { Route, Services } from './route.ts';

const makers: ((services: Services) => Route | Route[])[] = [recipeRoutes, openapiRoute, bundleRoute];

/** Every route but the probes and `/`. */
export function apiRoutes(services: Services): Route[] {
  return makers.flatMap((make) => make(services));
}
