import { json, type ApiResponse, type Route, type Services } from '../route.ts';

/** Made on the first request, since it lists the values of this server's catalog and allowlists. */
export function openapiRoute({ catalog, allowlists }: Services): Route {
  let answer: Promise<ApiResponse> | undefined;
  const make = async (): Promise<ApiResponse> => {
    const { openapiDocument } = await import('./document.ts');
    return json(openapiDocument(catalog, allowlists));
  };
  return { path: '/openapi.json', methods: ['GET'], handle: () => (answer ??= make()) };
}
