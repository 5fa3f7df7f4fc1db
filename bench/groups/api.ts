import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Bench } from '../group.ts';
import { driveLoad, type Call, type Latencies } from '../load.ts';
import { median } from '../measure.ts';
import { saturate } from '../saturate.ts';
import { startServer, type ServerProcess } from '../server-process.ts';

const path = '/v1/recipe?service=eks&accelerator=h100&intent=training&os=ubuntu';
const [rounds, requests] = [9, 10_000];
const pace = { perSecond: 100, seconds: 12, warmUpSeconds: 1 };
const budgets = { minRatio: 0.5, p99: 10, p99WithBundles: 50, mebibytes: 150 };

export async function runAlone({ dist, cwd }: Bench): Promise<void> {
  // The limiter still does its work for each request, but never refuses one.
  const unlimited = { AICR_RATE_LIMIT: '1000000', AICR_RATE_BURST: '1000000' };
  const aicrd = await startServer([join(dist, 'aicrd.cjs'), '--address', '127.0.0.1'], cwd, unlimited);
  let bare: ServerProcess | undefined;
  try {
    const recipe = Buffer.from(await (await fetch(aicrd.origin + path)).arrayBuffer());
    writeFileSync(join(cwd, 'recipe.json'), recipe);
    bare = await startServer(
      [fileURLToPath(new URL('../bare-server.cjs', import.meta.url)), 'recipe.json'],
      cwd,
    );
    console.log(`\napi, on a recipe of ${recipe.length} bytes\n`);
    console.log(`| Work | Result | Budget |\n|${' --- |'.repeat(3)}`);
    await compareThroughput(aicrd, bare, recipe);
    await printMemory(aicrd, `${(rounds + 1) * requests} requests`, budgets.mebibytes);

    const drive = (call: (index: number) => Call) => driveLoad({ origin: aicrd.origin, ...pace, call });
    const same = () => ({
      path,
      accepts: (status: number, body: Buffer) => status === 200 && body.equals(recipe),
    });
    const noise = await driveLoad({ origin: bare.origin, ...pace, call: same });
    printLatency("the bare server, for this machine's noise", noise);
    printLatency('the same criteria', await drive(same), budgets.p99);
    printLatency('new criteria each time', await drive(unseen), budgets.p99);
    const { result, bundles } = await whileBundling(aicrd, recipe, drive(same));
    printLatency(`while ${bundles} bundles were built`, result, budgets.p99WithBundles);
    await printMemory(aicrd, 'the bundles too');
  } finally {
    aicrd.stop();
    bare?.stop();
  }
}

/** Rounds alternate, so that a change in the machine's load reaches both alike. The first is a warm-up. */
async function compareThroughput(aicrd: ServerProcess, bare: ServerProcess, body: Buffer): Promise<void> {
  const pairs = [];
  for (let index = 0; index <= rounds; index++)
    pairs.push({ bare: await round(bare, body), ours: await round(aicrd, body) });
  const measured = pairs.slice(1);
  const of = (side: 'ours' | 'bare', figure: 'perSecond' | 'cpu' | 'clientCpu') =>
    median(measured.map((pair) => pair[side][figure]));
  const compare = (name: string, figure: 'perSecond' | 'cpu', ratio: number) => {
    const result = `${of('ours', figure).toFixed(0)} against ${of('bare', figure).toFixed(0)}: ${ratio.toFixed(2)} × the speed`;
    print(name, result, `${budgets.minRatio} × or more${ratio < budgets.minRatio ? ' OVER' : ''}`);
  };
  compare(
    'Requests a second, against a bare server',
    'perSecond',
    median(measured.map(({ ours, bare }) => ours.perSecond / bare.perSecond)),
  );
  compare(
    'Server CPU for a request, µs',
    'cpu',
    median(measured.map(({ ours, bare }) => bare.cpu / ours.cpu)),
  );

  // A bare server that waits for the client would flatter the first ratio, though not the second.
  const busy = (of('bare', 'cpu') * of('bare', 'perSecond')) / 10_000;
  const result = `${busy.toFixed(0)}% of a core; the client takes ${of('bare', 'clientCpu').toFixed(0)} µs a request`;
  print('The bare server was busy', result, `85% or more${busy < 85 ? ' OVER: trust only the CPU row' : ''}`);
}

async function round({ port, usage }: ServerProcess, body: Buffer) {
  const before = await usage();
  const [start, clientStart] = [performance.now(), process.cpuUsage()];
  await saturate({ port, path, requests, body });
  const [milliseconds, { user, system }] = [performance.now() - start, process.cpuUsage(clientStart)];
  return {
    perSecond: (requests * 1000) / milliseconds,
    cpu: ((await usage()).cpuMicroseconds - before.cpuMicroseconds) / requests,
    clientCpu: (user + system) / requests,
  };
}

/** No earlier answer fits, so each is resolved. */
function unseen(index: number): Call {
  const nodes = index + 1;
  return {
    path: `${path}&nodes=${nodes}`,
    accepts: (status, body) => status === 200 && JSON.parse(body.toString()).criteria.nodes === nodes,
  };
}

/** Two clients ask for one bundle after another, each unlike the last, until `work` ends. */
async function whileBundling({ origin }: ServerProcess, recipe: Buffer, work: Promise<Latencies>) {
  let [bundles, isWorking] = [0, true];
  const client = async () => {
    while (isWorking) {
      const response = await fetch(`${origin}/v1/bundle?system-node-selector=pool=p${bundles++}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: recipe,
      });
      const zip = Buffer.from(await response.arrayBuffer());
      if (!response.ok || !zip.includes('deploy.sh')) throw new Error(`no bundle: ${zip.subarray(0, 300)}`);
    }
  };
  const [result] = await Promise.all([work.finally(() => (isWorking = false)), client(), client()]);
  return { result, bundles };
}

function printLatency(name: string, { failures, p50, p99, max }: Latencies, budget?: number): void {
  if (failures.length > 0)
    throw new Error(`${failures.length} requests failed, the first with ${failures[0]}`);
  const result = `p99 ${p99.toFixed(1)} ms; median ${p50.toFixed(1)}, slowest ${max.toFixed(1)}`;
  print(
    `${pace.perSecond} requests a second, ${name}`,
    result,
    budget ? `${budget} ms${p99 >= budget ? ' OVER' : ''}` : '',
  );
}

async function printMemory({ usage }: ServerProcess, after: string, budget?: number): Promise<void> {
  const { mebibytes, peakMebibytes } = await usage();
  const result = `${mebibytes.toFixed(0)} MiB; peak ${peakMebibytes.toFixed(0)}`;
  print(`Memory after ${after}`, result, budget ? `${budget} MiB${mebibytes >= budget ? ' OVER' : ''}` : '');
}

function print(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}
