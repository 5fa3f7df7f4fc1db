import { stripVTControlCharacters } from 'node:util';
import { invalid } from '../core/errors.ts';

export interface NcclRow {
  bytes: number;
  /** Out of place, in GB/s. */
  busBandwidth: number;
}

/** One run of one program of nccl-tests. */
export interface NcclTest {
  /** Such as `all_reduce_perf`. Older versions do not say. */
  collective?: string;
  /** By its name, or else by the operation and root that its rows show. */
  isAllReduce: boolean;
  /** The host of each rank. */
  hosts: string[];
  rows: NcclRow[];
  /** Why the rows prove nothing, as a lower-case clause. */
  problem?: string;
}

/** Several times what any release prints. Each row costs a look at every column. */
const maxColumns = 100;

/** A log without colours, or the rank prefixes of Slurm and Open MPI. */
export function plainLog(log: string): string {
  return stripVTControlCharacters(log).replace(/^[ \t]*(?:\d+:[ \t]|\[\d+,\d+\]<std(?:out|err)>:)/gm, '');
}

/** Reads every test in a log of nccl-tests. */
export function parseNcclTests(log: string): NcclTest[] {
  const sections: { collective?: string; lines: string[] }[] = [];
  let collective: string | undefined;
  for (const raw of plainLog(log).split('\n')) {
    const line = raw.trim();
    collective = /^# Collective test starting: (\S+)/.exec(line)?.[1] ?? collective;
    if (line.startsWith('# nThread ')) {
      sections.push({ collective, lines: [] });
      collective = undefined;
    }
    sections.at(-1)?.lines.push(line);
  }
  return sections.map((section) => readTest(section.lines, section.collective));
}

/** The result at the largest size of the log's first all-reduce. Throws unless that ran to its end, correctly. */
export function allReduceResult(log: string): NcclRow & { hosts: string[] } {
  const test = parseNcclTests(log).find(({ isAllReduce }) => isAllReduce);
  if (test?.problem) throw invalid(`all_reduce_perf ${test.problem}`);
  const last = test?.rows.at(-1);
  if (!test || !last) throw invalid('all_reduce_perf printed no results');
  return { ...last, hosts: test.hosts };
}

function readTest(lines: string[], collective: string | undefined): NcclTest {
  const hosts = lines.flatMap((line) => /^#\s+Rank\s+\d+ .*? on +(\S+) device/.exec(line)?.[1] ?? []);
  const header = lines.find((line) => /^#\s+size\s+count\s.*busbw/.test(line)) ?? '';
  const columns = header.split(/\s+/, maxColumns).slice(1);
  const table = lines.filter((line) => /^\d+\s+\d+\s+[a-z]/.test(line)).map((line) => line.split(/\s+/));
  const rows = table.flatMap((cells) => readRow(cells, columns) ?? []);
  const isWrong = table.some((cells) =>
    columns.some((name, at) => name === '#wrong' && Number(cells[at]) > 0),
  );
  const isOther = table.some(
    (cells) => cells[3] === 'none' || (columns[4] === 'root' && /^\d+$/.test(cells[4] ?? '')),
  );
  const isAllReduce = collective?.startsWith('all_reduce') ?? !isOther;
  return { collective, isAllReduce, hosts, rows, problem: problemOf(lines, rows, isWrong) };
}

/** A row that a log line has split is left out. */
function readRow(cells: string[], columns: string[]): NcclRow | undefined {
  const figures = [columns.indexOf('busbw'), columns.lastIndexOf('busbw')].map((at) => Number(cells[at]));
  const [busBandwidth] = figures;
  if (busBandwidth === undefined || !figures.every(Number.isFinite)) return undefined;
  return { bytes: Number(cells[0]), busBandwidth };
}

function problemOf(lines: string[], rows: NcclRow[], isWrong: boolean): string | undefined {
  const failure = lines.find((line) => /\bTest (?:\w+ )?(?:failure|timeout)\b/.test(line));
  if (failure) return `failed: ${failure}`;
  const verdict = lines.find((line) => line.startsWith('# Out of bounds values'));
  if (isWrong || verdict?.includes('FAILED')) return 'computed wrong values';
  const average = lines.find((line) => line.startsWith('# Avg bus bandwidth'));
  const last = rows.at(-1);
  if (!verdict || !/: 0 OK/.test(verdict) || !average || !last)
    return 'stopped before the end of its results';
  const [, asked, factor] = /maxBytes (\d+) step: (\d+)\(factor\)/.exec(lines[0] ?? '') ?? [];
  const most = lines.flatMap((line) => /^# Reducing maxBytes to (\d+)/.exec(line)?.[1] ?? [])[0] ?? asked;
  if (Number(factor) > 1 && last.bytes * Number(factor) <= Number(most))
    return `printed no readable result above ${last.bytes} bytes`;
  return undefined;
}
