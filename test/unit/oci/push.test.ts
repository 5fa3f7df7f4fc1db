import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { silentLogger } from '../../../src/core/logger.ts';
import { packArtifact } from '../../../src/oci/artifact.ts';
import { parseChallenges } from '../../../src/oci/authenticate.ts';
import { pushArtifact } from '../../../src/oci/push.ts';
import { scratch } from '../../support/files.ts';
import { listen } from '../../support/servers.ts';

const artifact = packArtifact([{ path: 'a', content: 'a', executable: false }], '1');
const basic = `Basic ${btoa('me:hunter2')}`;

/** Accepts every push, unless `answer` gives `[status, headers, body]`, `hang` or `drop`. */
async function serve(answer = () => undefined) {
  const seen = [];
  const usual = { HEAD: [404], POST: [202, { location: 'one?state=a%2Fb+c' }], PUT: [201] };
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    const call = { method, url, authorization: headers.authorization, size: (await buffer(request)).length };
    seen.push(call);
    const result = answer(call, seen) || usual[method];
    if (result === 'drop') request.socket.destroy();
    else if (result !== 'hang') response.writeHead(result[0], result[1]).end(result[2]);
  });
  return { ...(await listen(server)), seen, methods: () => seen.map(({ method }) => method).join(' ') };
}

function push({ host }, options = {}) {
  const config = JSON.stringify({ auths: { [host]: { auth: btoa('me:hunter2') } } });
  const env = { DOCKER_CONFIG: scratch({ 'config.json': config }) };
  const defaults = { plainHttp: true, insecureTls: false, timeoutMs: 50_000, env, log: silentLogger };
  return pushArtifact(
    artifact,
    { registry: host, repository: 'team/b', tag: 'v1' },
    { ...defaults, ...options },
  );
}
const askBasic = ({ authorization }) =>
  authorization !== basic && [401, { 'www-authenticate': 'Basic realm="r"' }];

describe('a push', () => {
  it('follows a relative upload location, keeps its query, and tags last', async () => {
    const registry = await serve();
    await push(registry);
    expect(registry.methods()).toBe('HEAD POST PUT HEAD POST PUT PUT');
    const digest = encodeURIComponent(artifact.blobs[0].digest);
    expect(registry.seen[2].url).toBe(`/v2/team/b/blobs/uploads/one?state=a%2Fb+c&digest=${digest}`);
    expect(registry.seen[6].url).toBe('/v2/team/b/manifests/v1');
    expect(registry.seen.filter(({ authorization }) => authorization)).toEqual([]);
  });

  it("shows each of the registry's warnings once, without secrets", async () => {
    const warning = ['299 - "Moving \\"soon\\", hunter2"', '299 - "Quota low"', '110 cache "Stale"'];
    const registry = await serve((call) => askBasic(call) || (call.method === 'PUT' && [201, { warning }]));
    const warnings = [];
    await push(registry, { log: { ...silentLogger, warn: (text) => warnings.push(text) } });
    expect(warnings).toEqual([
      `${registry.host} says: Moving "soon", ***`,
      `${registry.host} says: Quota low`,
    ]);
  });

  it('skips blobs that exist, also behind a redirect', async () => {
    const store = await serve(() => [200]);
    const moved = [307, { location: `http://${store.host}/blob` }];
    const registry = await serve((call) => askBasic(call) || (call.method === 'HEAD' && moved));
    await push(registry);
    expect(registry.methods()).toBe('HEAD HEAD HEAD PUT');
    expect(store.seen.map(({ authorization }) => authorization)).toEqual([undefined, undefined]);
  });

  it.each([201, 401])('gives no credentials to an upload host that answers %i', async (status) => {
    const store = await serve(() => [status, { 'www-authenticate': 'Basic realm="r"' }]);
    const elsewhere = [202, { location: `http://${store.host}/upload` }];
    const registry = await serve((call) => askBasic(call) || (call.method === 'POST' && elsewhere));
    const error = await push(registry).catch((error) => error);
    expect(error?.kind).toBe(status === 201 ? undefined : 'unauthorized');
    expect(store.seen[0]).toMatchObject({ method: 'PUT', size: 2 });
    expect(store.seen.filter(({ authorization }) => authorization)).toEqual([]);
  });

  it('renews a token that expires, and masks every secret', async () => {
    const tokens = await serve((_, seen) => [
      200,
      {},
      JSON.stringify({ access_token: `token-${seen.length}` }),
    ]);
    const challenge = [
      401,
      {
        'www-authenticate': `Bearer realm="http://${tokens.host}/t",service="s",scope="repository:team/b:pull"`,
      },
    ];
    const registry = await serve(
      ({ authorization }, seen) => authorization !== `Bearer token-${seen.length < 5 ? 1 : 2}` && challenge,
    );
    const masked = [];
    await push(registry, { log: { ...silentLogger, mask: (secret) => masked.push(secret) } });
    expect(tokens.seen[1]).toMatchObject({
      authorization: basic,
      url: '/t?service=s&scope=repository%3Ateam%2Fb%3Apull%2Cpush',
    });
    expect(masked).toEqual(['hunter2', btoa('me:hunter2'), 'token-1', 'token-2']);
  });

  it.each([[[503]], [[429]], ['drop']])('starts an upload anew after %j', async (fault) => {
    const registry = await serve((_, seen) => seen.length === 3 && fault);
    await push(registry);
    expect(registry.methods()).toBe('HEAD POST PUT HEAD POST PUT HEAD POST PUT PUT');
  });

  const denial = JSON.stringify({ errors: [{ code: 'DENIED', message: 'hunter2 is wrong' }] });
  it.each([
    [[403, {}, denial], 'unauthorized', 'HTTP 403 (DENIED: *** is wrong)'],
    [[404], 'not-found', 'created first'],
    [[405], 'invalid', 'HTTP 405'],
    [[503, { 'retry-after': '3600' }], 'unavailable', 'HTTP 503'],
    [[200, {}, '<html>'], 'unavailable', 'is a registry'],
    [[202], 'unavailable', 'did not start an upload'],
    [[307, { location: '.' }], 'unavailable', 'HTTP 307'],
    [[202, { location: 'file:///upload' }], 'unavailable', 'not HTTPS'],
  ])('that is answered %j fails as %s, with no tag', async (answer, kind, text) => {
    const registry = await serve((call) => askBasic(call) || (call.method === 'POST' && answer));
    await expect(push(registry)).rejects.toMatchObject({ kind, message: expect.stringContaining(text) });
    expect(registry.methods()).not.toContain('PUT');
  });

  it('fails if the registry stores another manifest', async () => {
    const registry = await serve(
      ({ url }) => url.includes('manifests') && [201, { 'docker-content-digest': 'sha256:0' }],
    );
    await expect(push(registry)).rejects.toThrow('another digest');
  });

  it('ends at its deadline, or when cancelled', async () => {
    const registry = await serve(() => 'hang');
    await expect(push(registry, { timeoutMs: 100 })).rejects.toMatchObject({ kind: 'timeout' });
    await expect(push(registry, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });

  it('never falls back to plain HTTP', async () => {
    const registry = await serve();
    await expect(push(registry, { plainHttp: false })).rejects.toMatchObject({
      kind: 'unavailable',
      remedy: expect.stringContaining('--plain-http'),
    });
    expect(registry.seen).toEqual([]);
  });
});

it('reads several challenges from one header', () => {
  const challenges = parseChallenges(
    'Basic realm="a, \\"b\\"", BEARER Realm="https://t.test/?a=b",service=s,scope="r:x:pull,push"',
  );
  expect([...challenges].map(([scheme, parameters]) => [scheme, Object.fromEntries(parameters)])).toEqual([
    ['basic', { realm: 'a, "b"' }],
    ['bearer', { realm: 'https://t.test/?a=b', service: 's', scope: 'r:x:pull,push' }],
  ]);
});
