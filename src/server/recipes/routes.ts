import { AicrError, invalid } from '../../core/errors.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import { specificCriteria } from '../../recipe/criteria.ts';
import { refusalOf } from '../allowlists.ts';
import { ApiError, badRequest } from '../errors.ts';
import { withoutForeignParameters } from '../foreign-parameters.ts';
import type { ApiRequest, Route, Services } from '../route.ts';
import { checkSelector, isUnchanged, queryAnswer, recipeAnswer, type Answer } from './answer.ts';
import { maxCriteriaBytes, questionOfBody, type BodyRules } from './body.ts';
import { createAnswerCache } from './cache.ts';
import { criteriaParameters, parametersOf, questionOfSearch, type Question } from './question.ts';

interface Endpoint {
  path: string;
  /** The `message` of a 400. */
  refusal: string;
  takesSelector: boolean;
  /** AICR's two routes take a body of an unknown type differently. */
  formatOf: (contentType: string) => BodyRules['format'];
  answer: (question: Question, catalog: Catalog) => Answer;
}

const endpoints: Endpoint[] = [
  {
    path: '/v1/recipe',
    refusal: 'Invalid recipe criteria',
    takesSelector: false,
    formatOf: (type) => (type.endsWith('yaml') ? 'yaml' : 'json'),
    answer: recipeAnswer,
  },
  {
    path: '/v1/query',
    refusal: 'Invalid query criteria',
    takesSelector: true,
    formatOf: (type) => (type.includes('json') ? 'json' : 'yaml'),
    answer: queryAnswer,
  },
];

export function recipeRoutes({ catalog, allowlists, registry }: Services): Route[] {
  const cache = createAnswerCache(registry);

  function answerTo(request: ApiRequest, endpoint: Endpoint): Answer {
    // Only a URL that passed every check is in the cache, so a hit needs no parsing.
    const url = request.method === 'GET' ? `${endpoint.path}?${request.search}` : undefined;
    const known = url && cache.find(url);
    if (known) return known;

    const question = questionOf(request, endpoint, catalog);
    const refusal = refusalOf(question.criteria, allowlists);
    if (refusal) throw badRequest(refusal.message, refusal.details);
    const key =
      url ??
      JSON.stringify([
        endpoint.path,
        specificCriteria(question.criteria),
        question.selector,
        question.warnings,
      ]);
    return cache.find(key) ?? cache.build(key, () => resolve(question, endpoint, catalog));
  }

  return endpoints.map((endpoint) => ({
    path: endpoint.path,
    methods: ['GET', 'POST'],
    maxBodyBytes: maxCriteriaBytes,
    handle(request) {
      const answer = answerTo(request, endpoint);
      return request.method === 'GET' && isUnchanged(request.headers['if-none-match'], answer)
        ? { status: 304, headers: answer.headers }
        : answer;
    },
  }));
}

function questionOf(request: ApiRequest, endpoint: Endpoint, catalog: Catalog): Question {
  const selectors = endpoint.takesSelector ? ['selector'] : [];
  const { search, warnings } = withoutForeignParameters(request.search);
  try {
    const question =
      request.method === 'GET'
        ? questionOfSearch(search, [...criteriaParameters, ...selectors], catalog)
        : postedQuestion(request, endpoint, parametersOf(search, selectors).get('selector'), catalog);
    checkSelector(question.selector ?? '');
    return { ...question, warnings };
  } catch (error) {
    throw error instanceof AicrError ? badRequest(endpoint.refusal, { error: error.message }) : error;
  }
}

function postedQuestion(
  { body, contentType }: ApiRequest,
  { formatOf, takesSelector }: Endpoint,
  selectorInUrl: string | undefined,
  catalog: Catalog,
): Question {
  const rules = { format: formatOf(contentType), takesSelector };
  const { criteria, selector = selectorInUrl } = questionOfBody(body, rules, catalog);
  if (selectorInUrl !== undefined && selector !== selectorInUrl)
    throw invalid('the URL and the body have different selectors', { remedy: 'Keep one of the two.' });
  return { criteria, selector };
}

function resolve(question: Question, endpoint: Endpoint, catalog: Catalog): Answer {
  try {
    return endpoint.answer(question, catalog);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    // Without its position, which is a path on the server.
    const cause = [error.problem, error.remedy].filter(Boolean).join('. ');
    throw error.kind === 'not-found'
      ? new ApiError(404, 'NOT_FOUND', 'Selector path not found', {
          error: cause,
          selector: question.selector,
        })
      : badRequest(endpoint.refusal, { error: cause });
  }
}
