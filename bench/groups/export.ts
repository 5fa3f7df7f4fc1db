import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { healthEvents, jsonLines } from '../../test/support/health-events.ts';
import type { Bench } from '../group.ts';
import { measureAlone } from '../measure.ts';

const count = 10_000;
const rounds = 3;
const minRate = 1000;

export function runAlone({ dist, cwd }: Bench): void {
  writeFileSync(join(cwd, 'events.jsonl'), jsonLines(healthEvents(count)));
  // Measuring blocks this process, so the sink has its own.
  const portFile = join(cwd, 'port');
  const sink = spawn(process.execPath, [
    fileURLToPath(new URL('../loopback-sink.cjs', import.meta.url)),
    portFile,
  ]);
  try {
    for (let waits = 0; waits < 200 && !existsSync(portFile); waits++)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    const url = `http://127.0.0.1:${readFileSync(portFile, 'utf8')}/`;
    const args = ['export', 'events.jsonl', '--sink', url, '--cluster-name', 'bench', '--backfill-rate', '0'];
    const { milliseconds, mebibytes } = measureAlone(
      { args: [join(dist, 'aicr.cjs'), ...args] },
      cwd,
      rounds,
    );
    const rate = (count / milliseconds) * 1000;
    console.log(
      `\nexport\n\n| Work | Time | Events a second | Budget | Peak memory |\n|${' --- |'.repeat(5)}`,
    );
    const cells = [
      '`export` of 10,000 events',
      `${milliseconds.toFixed(0)} ms`,
      `${rate.toFixed(0)}${rate < minRate ? ' OVER' : ''}`,
      `at least ${minRate}`,
      `${mebibytes.toFixed(0)} MiB`,
    ];
    console.log(`| ${cells.join(' | ')} |`);
  } finally {
    sink.kill();
  }
}
