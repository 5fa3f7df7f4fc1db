import * as v from 'valibot';
import { invalid } from '../core/errors.ts';
import { parseDocument } from '../documents/parse.ts';
import { checkShape } from '../documents/shape.ts';
import { complaint } from './program.ts';

export interface DcgmError {
  /** DCGM up to 3.2 gives none. */
  id?: number;
  text: string;
}

export interface DcgmResult {
  /** Absent if the result is about the whole machine. */
  entity?: { group: string; id: number };
  status: 'pass' | 'warn' | 'fail' | 'skip';
  errors: DcgmError[];
}

export interface DcgmTest {
  category: string;
  name: string;
  results: DcgmResult[];
}

export interface DcgmDiagnosis {
  tests: DcgmTest[];
  /** The GPUs that DCGM 4 says the run was about. */
  gpuIds: number[];
  /** Why the run could not finish. */
  runtimeError?: string;
  /** A run of several iterations says that it failed as a whole. */
  failedOverall: boolean;
}

const statuses = { pass: 'pass', warn: 'warn', fail: 'fail', skip: 'skip', 'not run': 'skip' } as const;

const status = v.pipe(v.string(), v.toLowerCase(), v.picklist(['pass', 'warn', 'fail', 'skip', 'not run']));
const gpuIds = v.optional(
  v.union([v.number(), v.pipe(v.string(), v.regex(/^[\d,\s]*$/, 'a list of GPU ids'))]),
);
const warning = v.looseObject({
  warning: v.optional(v.string()),
  warnings: v.optional(v.string()),
  error_id: v.optional(v.number()),
});
const result = v.looseObject({
  status,
  gpu_id: gpuIds,
  gpu_ids: gpuIds,
  entity_group: v.optional(v.string()),
  entity_id: v.optional(v.number()),
  warnings: v.nullish(v.union([v.string(), v.array(v.nullable(v.union([v.string(), warning])))])),
});
const test = v.looseObject({
  name: v.string(),
  results: v.nullish(v.array(v.nullable(result))),
  test_summary: v.optional(result),
});
const category = v.looseObject({ category: v.string(), tests: v.nullish(v.array(v.nullable(test))) });
const body = v.pipe(
  v.unknown(),
  // Valibot takes a list for an object.
  v.check((value) => !Array.isArray(value), 'a map that holds "test_categories"'),
  v.looseObject({
    runtime_error: v.optional(v.string()),
    test_categories: v.nullish(v.array(v.nullable(category))),
  }),
);
const entityGroup = v.looseObject({
  entity_group: v.optional(v.string()),
  entities: v.nullish(v.array(v.nullable(v.looseObject({ entity_id: v.optional(v.number()) })))),
});
const run = v.looseObject({
  entity_groups: v.nullish(v.array(v.nullable(entityGroup))),
  'DCGM GPU Diagnostic': v.optional(body),
  'DCGM Diagnostic': v.optional(body),
  runtime_error: v.optional(v.string()),
});
const output = v.looseObject({
  ...run.entries,
  iterations: v.optional(v.array(v.nullable(run))),
  'Overall Result': v.optional(status),
});

/** Reads what `dcgmi diag -j` of DCGM 3 or 4 prints, past any lines of prose around the JSON. */
export function parseDcgmDiagnosis(text: string, file: string): DcgmDiagnosis {
  const start = text.search(/^[ \t]*\{/m);
  if (start < 0) {
    throw invalid(`there is no JSON${complaint(text)}`, {
      at: { file },
      remedy: 'Give the output of "dcgmi diag -r LEVEL -j".',
    });
  }
  const end = text.lastIndexOf('}') + 1 || text.length;
  // Blank lines in place of the prose keep the line numbers of errors right.
  const json = text.slice(0, start).replace(/[^\n]/g, '') + text.slice(start, end).replaceAll('\t', ' ');
  const value = checkShape(parseDocument(json, file), output);
  const runs: v.InferOutput<typeof run>[] = [value, ...present(value.iterations)];
  const bodies = present(runs.map((one) => one['DCGM Diagnostic'] ?? one['DCGM GPU Diagnostic'] ?? null));
  if (bodies.length === 0) {
    throw invalid('there is no "DCGM Diagnostic" or "DCGM GPU Diagnostic" in the JSON', {
      at: { file },
      remedy: 'Give the output of "dcgmi diag -r LEVEL -j".',
    });
  }
  return {
    tests: bodies
      .flatMap((one) => present(one.test_categories))
      .flatMap((group) => present(group.tests).map((one) => readTest(group.category, one))),
    gpuIds: runs
      .flatMap((one) => present(one.entity_groups))
      .filter((group) => group.entity_group === 'GPU')
      .flatMap((group) => present(group.entities).flatMap((entity) => entity.entity_id ?? [])),
    runtimeError: [...runs, ...bodies].find((one) => one.runtime_error)?.runtime_error,
    failedOverall: value['Overall Result'] === 'fail',
  };
}

/** The engine's id for each UUID in the table of `dcgmi discovery -l`. */
export function parseDcgmDiscovery(text: string): Map<string, number> {
  const ids = new Map<string, number>();
  let id: string | undefined;
  for (const line of text.split('\n')) {
    id = /^\|\s*(\d+)\s*\|/.exec(line)?.[1] ?? id;
    const uuid = /UUID:\s*(GPU-[\w-]+)/.exec(line)?.[1];
    if (uuid && id) ids.set(uuid, Number(id));
  }
  return ids;
}

function present<T>(items: (T | null)[] | null | undefined): T[] {
  return (items ?? []).filter((item) => item !== null);
}

function readTest(category: string, raw: v.InferOutput<typeof test>): DcgmTest {
  const results = present(raw.results).flatMap(readResult);
  const [summary] = raw.test_summary ? readResult(raw.test_summary) : [];
  if (summary) {
    // The summary repeats the GPUs' errors, and is the only place for those of no GPU.
    const known = new Set(results.flatMap(({ errors }) => errors.map(({ text }) => text)));
    const errors = summary.errors.filter(({ text }) => !known.has(text));
    const isUnexplained = summary.status === 'fail' && !results.some((one) => one.status === 'fail');
    if (errors.length > 0 || isUnexplained || results.length === 0) results.push({ ...summary, errors });
  }
  return { category, name: raw.name, results };
}

function readResult(raw: v.InferOutput<typeof result>): DcgmResult[] {
  const warnings = typeof raw.warnings === 'string' ? [raw.warnings] : present(raw.warnings);
  const errors = warnings
    .filter((one) => one !== '')
    .map((one) =>
      typeof one === 'string' ? { text: one } : { id: one.error_id, text: one.warning ?? one.warnings ?? '' },
    );
  const common = { status: statuses[raw.status], errors };
  const ids = String(raw.entity_id ?? raw.gpu_id ?? raw.gpu_ids ?? '').match(/-?\d+/g) ?? [];
  // DCGM writes "no GPU" as -1, signed or not.
  const entities = ids.map(Number).filter((id) => id >= 0 && id < 2 ** 31);
  if (entities.length === 0) return [common];
  return entities.map((id) => ({ ...common, entity: { group: raw.entity_group ?? 'GPU', id } }));
}
