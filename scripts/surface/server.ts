import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { openapiDocument } from '../../src/server/openapi/document.ts';
import { serverOptions } from '../../src/server/options.ts';
import { flagFacts } from './programs.ts';

interface Operation {
  parameters?: { name: string; in: string; required?: boolean }[];
  responses: object;
}

export function serverFacts(): string[] {
  const { paths } = openapiDocument(builtinCatalog(), {});
  const routes = Object.entries<Record<string, Operation>>(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], responses }]) =>
      [
        ...parameters.map(
          ({ name, in: place, required }) => `${required ? 'needs' : 'takes'} ${place} ${name}`,
        ),
        ...Object.keys(responses).map((status) => `answers ${status}`),
      ].map((fact) => `route ${method.toUpperCase()} ${path} ${fact}`),
    ),
  );
  return [...flagFacts('aicrd', serverOptions), ...routes];
}
