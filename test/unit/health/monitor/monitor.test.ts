import { createServer } from 'node:http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { AicrError } from '../../../../src/core/errors.ts';
import { silentLogger as log } from '../../../../src/core/logger.ts';
import { createMetrics } from '../../../../src/health/monitor/metrics.ts';
import { createMonitor } from '../../../../src/health/monitor/monitor.ts';
import { serve } from '../../../../src/http/serve.ts';
import { stateInMemory } from '../../../../src/health/policies/state.ts';
import { createCluster } from '../../../../src/kube/client.ts';
import { brief, compile, node, policy } from '../../../support/policies.ts';
import { listen } from '../../../support/servers.ts';

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const nodeAt = (resourceVersion, bad) =>
  node('n1', { metadata: { resourceVersion }, spec: { bad, note: 'é' } });
const line = (type, object) => `${JSON.stringify({ type, object })}\n`;

/** A monitor on an API server whose watches the test plays. */
async function start({
  expression = 'resource.spec.bad && resource.spec.note == "é"',
  more = {},
  ...options
} = {}) {
  const api = { items: [nodeAt('1', false)], watches: [], lists: 0, urls: [], isDenied: false };
  const nodes = { resource: 'nodes', responseKind: { kind: 'Node' }, scope: 'Cluster' };
  const pods = { resource: 'pods', responseKind: { kind: 'Pod' }, scope: 'Namespaced' };
  const { host } = await listen(
    createServer((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://api');
      const reply = (body) => response.end(JSON.stringify(body));
      if (pathname === '/apis') return reply({ items: [] });
      if (pathname === '/api')
        return reply({ items: [{ versions: [{ version: 'v1', resources: [nodes, pods] }] }] });
      api.urls.push(request.url);
      if (api.isDenied || !/nodes$|pods$/.test(pathname)) return response.writeHead(403).end();
      if (searchParams.has('watch')) {
        response.flushHeaders();
        return api.watches.push(Object.assign(response, { from: searchParams.get('resourceVersion') }));
      }
      api.lists++;
      reply({ metadata: { resourceVersion: '1' }, items: api.items });
    }),
  );
  const target = {
    server: `http://${host}`,
    context: 'c',
    tls: {},
    headers: {},
    credentials: async () => ({}),
  };
  const policies = compile(policy(expression, more));
  const state = stateInMemory();
  const metrics = createMetrics(policies, state);
  const events = [];
  const emit = (batch) => events.push(...brief(batch));
  const cluster = createCluster(target, { log, env: {} });
  const monitor = createMonitor({
    cluster,
    policies,
    state,
    metrics,
    emit,
    log,
    resyncMs: 1e6,
    retryMs: 10,
    ...options,
  });
  const stop = new AbortController();
  const running = monitor.run(stop.signal);
  onTestFinished(() => (stop.abort(), running));
  await until(() => expect(api.watches).not.toEqual([]));
  return { api, events, monitor, metrics };
}

it('follows changes split anywhere, and resumes a closed watch from its bookmark', async () => {
  const { api, events, metrics } = await start();
  const bytes = Buffer.from(line('MODIFIED', nodeAt('2', true)));
  const cut = bytes.indexOf('é') + 1;
  await new Promise((resolve) => api.watches[0].write(bytes.subarray(0, cut), resolve));
  api.watches[0].write(bytes.subarray(cut));
  api.watches[0].end(`${line('BOOKMARK', { metadata: { resourceVersion: '9' } })}{"type":"MOD`);
  await until(() => expect([events, api.watches[1]?.from]).toEqual([['-n1'], '9']));
  api.watches[1].write(line('DELETED', nodeAt('10', true)));
  await until(() => expect(events).toEqual(['-n1', '+n1']));
  expect(api.lists).toBe(1);
  expect((await metrics.scrape()).text).toContain(
    'k8s_object_monitor_policy_matches_total{policy_name="p",node="n1",resource_kind="Node"} 1',
  );
});

it.each([
  ['is dropped', (watch) => watch.destroy(), {}],
  ['has expired', (watch) => watch.end(line('ERROR', { code: 410 })), {}],
  ['fails', (watch) => watch.write(line('ERROR', { code: 500 })), {}],
  ['sends rubbish', (watch) => watch.write('<html>\n'), {}],
  ['goes silent', () => undefined, { watchSeconds: 0.2 }],
])('catches up after a watch that %s', async (_, disturb, options) => {
  const { api, events } = await start(options);
  api.items = [nodeAt('2', true)];
  disturb(api.watches[0]);
  await until(() => expect(events).toEqual(['-n1']));
});

it('is not ready, and recovers nothing, while it cannot list', async () => {
  const { api, events, monitor } = await start({ resyncMs: 10 });
  api.watches[0].write(line('MODIFIED', nodeAt('2', true)));
  await until(() => expect(events).toEqual(['-n1']));
  Object.assign(api, { isDenied: true, items: [] }).watches[0].end();
  await until(() => expect(monitor.problems()).toHaveLength(1));
  expect(events).toEqual(['-n1']);
  api.isDenied = false;
  await until(() => expect([events, monitor.problems()]).toEqual([['-n1', '+n1'], []]));
});

it("lists only its policy's namespace, in pages, and is ready though it may not look that up", async () => {
  const warn = vi.fn();
  const more = { resource: { version: 'v1', kind: 'Pod', namespace: 'ml' } };
  const { api, monitor } = await start({ more, log: { ...log, warn } });
  expect(api.urls[0]).toBe('/api/v1/namespaces/ml/pods?limit=500');
  api.watches[0].write(line('DELETED', nodeAt('2', false)));
  await until(() => expect(warn).toHaveBeenCalledWith(expect.stringContaining('"ml" may not exist')));
  expect(monitor.problems()).toEqual([]);
});

it('fires on time alone, with no new list', async () => {
  const expression = `now > timestamp("${new Date(Date.now() + 500).toISOString()}")`;
  const { api, events } = await start({ expression, resyncMs: 20 });
  await until(() => expect(events).toEqual(['-n1']));
  expect(api.lists).toBe(1);
});

it('offers an event again that could not be stored', async () => {
  const emit = vi.fn().mockImplementationOnce(() => {
    throw new AicrError('unavailable', 'the log is full');
  });
  await start({ expression: 'true', resyncMs: 20, emit });
  await until(() => expect(emit.mock.calls.map(([events]) => brief(events))).toEqual([['-n1'], ['-n1']]));
});

it('names the flag of an address that it cannot serve on', async () => {
  const { host } = await listen(createServer());
  await expect(serve('--flag', host, new Map(), log)).rejects.toThrow(/cannot listen.*--flag/);
  await expect(serve('--flag', 'eighty', new Map(), log)).rejects.toThrow(/not an address.*--flag/);
});
