// Runs inside the test cluster.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { parse } from 'yaml';
import { parseSnapshot } from '../../src/snapshot/read.ts';
import { findSubtype } from '../../src/snapshot/snapshot.ts';
import { adminKubeconfig, caFile, server } from '../../test/rig/layout.ts';
import { run } from '../measure.ts';
import { fillCluster, imageCount } from './fill.ts';
import { maxMebibytes, maxRatio } from './group.ts';

const here = (file: string) => fileURLToPath(new URL(file, import.meta.url));
const [dist, cwd] = process.argv.slice(2);
const [nodes, pods] = process.argv.slice(4).map(Number);
const rounds = 5;

await fillCluster(nodes, pods);

const outfile = join(cwd, 'download.mjs');
buildSync({ entryPoints: [here('download.ts')], outfile, bundle: true, platform: 'node', format: 'esm' });
const { token } = parse(readFileSync(adminKubeconfig, 'utf8')).users[0].user;
const download = { args: [outfile], env: { SERVER: server, TOKEN: token, CA_FILE: caFile } };
const command = [join(dist, 'aicr.cjs'), ...'snapshot --source cluster --output snapshot.yaml'.split(' ')];
const snapshot = {
  args: ['--require', here('../peak-memory.cjs'), ...command],
  env: { KUBECONFIG: adminKubeconfig },
};

// Alternated, so that a change in the machine's load reaches both alike. The first round warms the server.
const runs = Array.from({ length: rounds + 1 }, () => [run(download, cwd), run(snapshot, cwd)]).slice(1);
const [baseline, time] = [0, 1].map(
  (side) => runs.map((pair) => pair[side].milliseconds).sort((a, b) => a - b)[rounds >> 1],
);
const mebibytes = Math.max(...runs.map(([, { kibibytes }]) => Number(kibibytes) / 1024));

const text = readFileSync(join(cwd, 'snapshot.yaml'), 'utf8');
const { nodeGroups, measurements } = parseSnapshot(text, 'snapshot.yaml');
assert.equal(nodeGroups.flatMap((group) => group.nodes).length, nodes);
assert.equal(Object.keys(findSubtype(measurements, 'K8s', 'image').data).length, imageCount);

const cells = [
  `\`snapshot\`, ${nodes} nodes and ${pods} pods, ${(text.length / 2 ** 20).toFixed(1)} MiB of YAML`,
  `${time.toFixed(0)} ms`,
  `${baseline.toFixed(0)} ms`,
  `${(time / baseline).toFixed(2)} ×${time > maxRatio * baseline ? ' OVER' : ''}`,
  `${maxRatio} ×`,
  `${mebibytes.toFixed(0)} MiB${mebibytes > maxMebibytes ? ' OVER' : ''}`,
  `${maxMebibytes} MiB`,
];
console.log(`\n| Work (median of ${rounds}) | Time | Download | Ratio | Budget | Peak memory | Budget |`);
console.log(`|${' --- |'.repeat(cells.length)}\n| ${cells.join(' | ')} |`);
