// Runs inside the test cluster.
import assert from 'node:assert/strict';
import { silentLogger as log } from '../../src/core/logger.ts';
import { connect } from '../../src/kube/connect.ts';
import { builtinCatalog } from '../../src/recipe/builtin.ts';
import { builtinChecks } from '../../src/validate/live/builtin.ts';
import { runCheck } from '../../src/validate/live/run-check.ts';
import { sharedReads } from '../../src/validate/live/shared-reads.ts';
import { api } from '../../test/rig/api.ts';
import { playRecipe } from '../../test/rig/deployed.ts';
import { adminKubeconfig } from '../../test/rig/layout.ts';
import { eksNode } from '../../test/rig/sample-nodes.ts';
import { readOnlyChecks, thirteenComponents } from '../../test/support/deployed-recipe.ts';

const [rounds, maxMilliseconds, maxRequests] = [5, 2000, 60];

const played = thirteenComponents('bench-');
for (const name of new Set(played.componentRefs.map(({ namespace }) => namespace)))
  await api('POST', '/api/v1/namespaces', { metadata: { name } });
for (const name of ['gpu-1', 'gpu-2']) await api('POST', '/api/v1/nodes', eksNode(name, 'h100'));
await playRecipe(played);

/** With new connections, so that a round inherits no answer. */
async function measure() {
  const inputs = { recipe: played, catalog: builtinCatalog(), values: new Map() };
  const start = performance.now();
  const cluster = connect({ kubeconfig: adminKubeconfig, log });
  let requests = 0;
  const send = (request) => {
    requests++;
    return cluster.send(request);
  };
  const session = {
    ...inputs,
    ...sharedReads({ ...cluster, send }, new AbortController().signal),
    namespace: 'default',
    log,
  };
  await Promise.all(
    readOnlyChecks.map(async (name) => {
      const { status, message } = await runCheck(
        await builtinChecks[name](),
        { phase: 'deployment' },
        session,
      );
      assert.equal(status, 'passed', message);
    }),
  );
  return { milliseconds: performance.now() - start, requests };
}

const runs = [];
while (runs.length < rounds) runs.push(await measure());
const time = runs.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b)[rounds >> 1];
const requests = Math.max(...runs.map((run) => run.requests));
const cells = [
  'The read-only deployment checks, 13 components',
  `${time.toFixed(0)} ms${time > maxMilliseconds ? ' OVER' : ''}`,
  `${maxMilliseconds} ms`,
  `${requests}${requests > maxRequests ? ' OVER' : ''}`,
  `${maxRequests}`,
];
console.log(`\n| Work (median of ${rounds}) | Time | Budget | Requests | Budget |`);
console.log(`|${' --- |'.repeat(cells.length)}\n| ${cells.join(' | ')} |`);
