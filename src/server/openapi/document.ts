import { productVersion } from '../../core/product.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import type { Allowlists } from '../allowlists.ts';
import { maxCriteriaBytes } from '../recipes/body.ts';
import {
  bundleQueryParameters,
  criteriaParametersOf,
  ifNoneMatchParameter,
  selectorParameter,
} from './parameters.ts';
import { answerHeaders, content, errorResponses, zipHeaders } from './responses.ts';
import { componentSchemas, type SchemaName } from './schemas.ts';

export function openapiDocument(catalog: Catalog, allowlists: Allowlists): object {
  return {
    openapi: '3.1.0',
    info: {
      title: 'aicrd',
      version: productVersion,
      description: 'Recipes and deployment bundles for GPU Kubernetes clusters. Every GET also answers HEAD.',
    },
    // A token is needed only where the operator has set some.
    security: [{}, { bearer: [] }],
    paths: { ...recipePaths(catalog, allowlists), '/v1/bundle': { post: bundleOperation() }, ...ownPaths() },
    components: {
      schemas: componentSchemas(),
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function recipePaths(catalog: Catalog, allowlists: Allowlists): object {
  const parameters = [...criteriaParametersOf(catalog, allowlists), ifNoneMatchParameter];
  const body = (name: SchemaName): object => ({
    description: `A RecipeCriteria document or {criteria}, of at most ${maxCriteriaBytes / 1024} KiB.`,
    required: true,
    content: content(name, ['application/json', 'application/x-yaml']),
  });
  const recipe = { description: 'The recipe.', headers: answerHeaders, content: content('Recipe') };
  const value = {
    description: 'The selected value, of any type.',
    headers: answerHeaders,
    content: { 'application/json': { schema: {} } },
  };
  const unchanged = { description: 'The answer still has this ETag.', headers: answerHeaders };
  return {
    '/v1/recipe': {
      get: {
        operationId: 'getRecipe',
        summary: 'Make a recipe from criteria in the URL.',
        parameters,
        responses: { 200: recipe, 304: unchanged, ...errorResponses(400) },
      },
      post: {
        operationId: 'postRecipe',
        summary: 'Make a recipe from criteria in the body.',
        requestBody: body('RecipeRequest'),
        responses: { 200: recipe, ...errorResponses(400, 413) },
      },
    },
    '/v1/query': {
      get: {
        operationId: 'getQuery',
        summary: "Read one value of a recipe, with its components' values merged in.",
        parameters: [...parameters, selectorParameter],
        responses: { 200: value, 304: unchanged, ...errorResponses(400, 404) },
      },
      post: {
        operationId: 'postQuery',
        summary: 'Read one value of the recipe for the criteria in the body.',
        parameters: [selectorParameter],
        requestBody: body('QueryRequest'),
        responses: { 200: value, ...errorResponses(400, 404, 413) },
      },
    },
  };
}

function bundleOperation(): object {
  return {
    operationId: 'postBundle',
    summary: 'Make the deployment bundle of a recipe.',
    parameters: bundleQueryParameters(),
    requestBody: { required: true, content: content('Recipe') },
    responses: {
      200: { description: 'The bundle.', headers: zipHeaders, content: { 'application/zip': {} } },
      ...errorResponses(400, 413),
    },
  };
}

function ownPaths(): object {
  const status = (description: string): object => ({ description, content: content('Status') });
  const probe = (operationId: string, summary: string, responses: object): object => ({
    get: { operationId, summary, security: [], responses },
  });
  const gated = (operationId: string, summary: string, answer: object): object => ({
    get: {
      operationId,
      summary,
      responses: { 200: { description: summary, content: answer }, ...errorResponses() },
    },
  });
  return {
    '/': gated('getService', "The server's version and routes.", content('Service')),
    '/openapi.json': gated('getOpenapi', 'This document.', {
      'application/json': { schema: { type: 'object' } },
    }),
    '/health': probe('getHealth', 'Liveness.', { 200: status('The process answers.') }),
    '/ready': probe('getReady', 'Readiness.', {
      200: status('It takes requests.'),
      503: status('It is shutting down.'),
    }),
    '/metrics': probe('getMetrics', 'Metrics.', {
      200: {
        description: 'The Prometheus text format.',
        content: { 'text/plain': { schema: { type: 'string' } } },
      },
    }),
  };
}
