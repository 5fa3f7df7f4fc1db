import type { IncomingMessage, Server } from 'node:http';
import Fastify, { type FastifyInstance } from 'fastify';
import { ApiError, badRequest } from './errors.ts';
import type { Route } from './route.ts';

/** `target` is the route to call, or why there is none. `route` is the one that has the path, if any. */
export type Dispatch = (request: IncomingMessage, target: Route | ApiError, route?: Route) => void;

export async function createRouter(
  server: Server,
  routes: readonly Route[],
  dispatch: Dispatch,
): Promise<FastifyInstance> {
  const unused = (): never => {
    throw new Error('routes check their own input');
  };
  const app = Fastify({
    serverFactory: () => server,
    // The connections answer these.
    clientErrorHandler: () => undefined,
    frameworkErrors(_error, { raw }) {
      dispatch(raw, badRequest('Invalid URL'));
    },
    // With these given, Fastify does not load its schema compilers.
    schemaController: { compilersFactory: { buildValidator: unused, buildSerializer: unused } },
    exposeHeadRoutes: false,
    // Routes read the query themselves.
    routerOptions: { querystringParser: () => ({}) },
  });
  // Bodies are read by us: after the gate, whatever their type, and within a shared bound on memory.
  for (const method of app.supportedMethods)
    app.addHttpMethod(method, { hasBody: false, overrideExisting: true });

  for (const route of routes) {
    app.route({
      url: route.path,
      method: route.methods.flatMap((method) => (method === 'GET' ? ['GET', 'HEAD'] : method)),
      // Answers are written on Node's response, which is faster than Fastify's reply.
      handler({ raw }) {
        dispatch(raw, route, route);
      },
    });
  }
  const notFound = new ApiError(404, 'NOT_FOUND', 'Path not found', { error: 'GET / lists the routes' });
  app.setNotFoundHandler(({ url, method, raw }) => {
    const [path] = url.split('?', 1);
    const route = routes.find((candidate) => candidate.path === path);
    dispatch(raw, route ? wrongMethod(method, route) : notFound, route);
  });
  await app.ready();
  return app;
}

function wrongMethod(method: string, { methods: allowed }: Route): ApiError {
  return new ApiError(
    405,
    'METHOD_NOT_ALLOWED',
    'Method not allowed',
    { method, allowed },
    { allow: allowed.join(', ') },
  );
}
