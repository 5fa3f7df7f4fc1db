import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Group, Row } from './group.ts';
import { measure, type Measurement } from './measure.ts';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '21' } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);
// The figures that users feel come first, and the slowest group last.
const place = (group: string) => ({ 'main-job': -1, cluster: 1 })[group] ?? 0;
const groups = readdirSync(new URL('groups', import.meta.url))
  .map((file) => basename(file, '.ts'))
  .sort((a, b) => place(a) - place(b));
if (!Number.isInteger(rounds) || rounds < 1 || positionals.some((name) => !groups.includes(name))) {
  console.error(`Usage: npm run bench -- [--rounds N] [${groups.join(' | ')}]...`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'aicr-bench-'));
try {
  execFileSync('npm', ['run', '--silent', 'build', '--', '--out', folder], { stdio: 'inherit' });
  console.log(
    `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}, medians of ${rounds} runs against a bare start`,
  );
  for (const group of positionals.length > 0 ? positionals : groups) await runGroup(group);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

async function runGroup(group: string): Promise<void> {
  const { prepare, runAlone, clusterBudget }: Group = await import(`./groups/${group}.ts`);
  // A group that was named fails instead, with the test cluster's own reason.
  if (clusterBudget && !positionals.includes(group) && !canRunCluster()) {
    console.log(`\n${group}: NOT MEASURED, as it needs Linux, root and Go. The budget is ${clusterBudget}.`);
    return;
  }
  const bench = { dist: join(folder, 'dist'), cwd: mkdtempSync(join(folder, `${group}-`)) };
  if (runAlone) return runAlone(bench);
  const { input, rows } = prepare(bench);
  console.log(`\n${group}, on ${input}\n`);
  console.log(
    `| Work | Time | Bare | Ratio | No code cache | Budget | Peak memory | Budget |\n|${' --- |'.repeat(8)}`,
  );
  for (const row of rows) console.log(tableRow(row, measure(row, bench.cwd, rounds)));
}

function canRunCluster(): boolean {
  return process.platform === 'linux' && process.getuid() === 0 && spawnSync('go', ['version']).status === 0;
}

function tableRow(
  { name, maxRatio, maxMebibytes }: Row,
  { milliseconds, uncachedMilliseconds, bareMilliseconds, mebibytes }: Measurement,
) {
  const ratioOf = (time: number) =>
    `${(time / bareMilliseconds).toFixed(2)} ×${time > maxRatio * bareMilliseconds ? ' OVER' : ''}`;
  const cells = [
    name,
    `${milliseconds.toFixed(0)} ms`,
    `${bareMilliseconds.toFixed(0)} ms`,
    ratioOf(milliseconds),
    ratioOf(uncachedMilliseconds),
    `${maxRatio} ×`,
    `${mebibytes.toFixed(0)} MiB${mebibytes > maxMebibytes ? ' OVER' : ''}`,
    `${maxMebibytes} MiB`,
  ];
  return `| ${cells.join(' | ')} |`;
}
