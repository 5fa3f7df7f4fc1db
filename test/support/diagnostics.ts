import { existsSync, readFileSync } from 'node:fs';
import { silentLogger } from '../../src/core/logger.ts';

/** What a check is given on a machine with `count` GPUs. */
export const checkContext = ({ count = 2, text = undefined, ...rest } = {}) => ({
  env: {},
  log: silentLogger,
  nodeName: 'node-a',
  gpus: async () =>
    Array.from({ length: count }, (_, index) => ({ index, uuid: `GPU-${'abcdefgh'[index].repeat(4)}` })),
  saved: text === undefined ? undefined : { file: 'saved.txt', text },
  ...rest,
});

export const failures = ({ findings }) => findings.filter(({ status }) => status === 'failed');

export const statuses = ({ findings }) => findings.map(({ status }) => status);

/** The lines of a file that a stand-in appends to. */
export const linesOf = (file) => (existsSync(file) ? readFileSync(file, 'utf8').trim().split('\n') : []);

/** A process that has ended may linger unreaped where init reaps nothing. */
export function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return !/\) Z /.test(existsSync('/proc/self') ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '');
  } catch {
    return false;
  }
}

/** One run of all_reduce_perf for one size, with a rank on each of `hosts`. */
export function perfLog({ mib = 256, busbw = '200.00', hosts = ['a', 'a'], wrong = 0 } = {}) {
  const bytes = mib * 2 ** 20;
  return [
    `# nThread 1 nGpus 1 minBytes ${bytes} maxBytes ${bytes} step: 1048576(bytes) warmup iters: 5 iters: 20 validation: 1`,
    ...hosts.map((host, rank) => `#  Rank  ${rank} Group  0 Pid  7 on  ${host} device  0 [0x10] H100`),
    '#  size  count  type  redop  root  time  algbw  busbw #wrong  time  algbw  busbw #wrong',
    `  ${bytes}  ${bytes / 4}  float  sum  -1  900.1  7.00  ${busbw}  ${wrong}  901.2  7.00  900.00  0`,
    `# Out of bounds values : ${wrong} ${wrong ? 'FAILED' : 'OK'}`,
    '# Avg bus bandwidth    : 550',
    '',
  ].join('\n');
}
