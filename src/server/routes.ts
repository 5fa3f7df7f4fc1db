import { bundleRoute } from './bundle/route.ts';
import type { Route, Services } from './route.ts';

const makers: ((services: Services) => Route | Route[])[] = [bundleRoute];

/** Every route but the probes and `/`. */
export function apiRoutes(services: Services): Route[] {
  return makers.flatMap((make) => make(services));
}
