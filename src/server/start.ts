import { Registry } from 'prom-client';
import { catalogFor } from '../commands/execute/catalog.ts';
import type { Logger } from '../core/logger.ts';
import { parseAllowlists } from './allowlists.ts';
import { startApp, type App } from './app.ts';
import type { Route, Services } from './route.ts';
import { apiRoutes } from './routes.ts';
import type { Settings } from './settings.ts';

export async function startServer(
  settings: Settings,
  env: NodeJS.ProcessEnv,
  log: Logger,
  routesOf: (services: Services) => Route[] = apiRoutes,
): Promise<App> {
  const catalog = await catalogFor(settings, { log });
  const allowlists = parseAllowlists(env, catalog);
  for (const [criterion, values] of Object.entries(allowlists))
    log.info('allowlist', { criterion, allowed: values.join(',') });
  const services = { catalog, allowlists, registry: new Registry(), log };
  return startApp(settings, services, routesOf(services));
}
