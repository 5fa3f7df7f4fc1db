import { invalid } from '../../core/errors.ts';
import { schemeOf } from '../../core/scheme.ts';
import { serialize, toYaml } from '../../documents/serialize.ts';
import { writeFiles } from '../../documents/write.ts';
import { isFailedCollection, type Diff } from '../../drift/change.ts';
import { diffToMarkdown } from '../../drift/markdown.ts';
import { jsonPatch } from '../../drift/patch.ts';
import { diffReport } from '../../drift/report.ts';
import { diffToTable } from '../../drift/table.ts';
import { diffHeadline } from '../../drift/wording.ts';
import type { Context, Outcome } from '../command.ts';
import type { options } from '../diff.ts';
import type { OptionValues } from '../options.ts';
import { withCluster } from './cluster.ts';
import { compareSides, documentOf, readSide } from './diff-sides.ts';
import { isStandardOutput } from './output.ts';
import { reportFiles, reportOutcome } from './reports.ts';

type Values = OptionValues<typeof options>;
type Format = NonNullable<Values['format']>;

const renderers = {
  table: diffToTable,
  yaml: toYaml,
  json: (diff: Diff) => serialize(diff, 'json'),
  markdown: (diff: Diff) => diffToMarkdown(diff),
};

export async function executeDiff(values: Values, given: Context): Promise<Outcome> {
  const start = Date.now();
  refuseMisuse(values);
  const context = await withCluster(values, given);
  const baseline = await readSide(values.baseline, context);
  const target = await readSide(values.target, context);
  const filter = { ignore: values.ignore, threshold: values.severity };
  const diff = await compareSides(baseline, target, filter, async () =>
    (await import('./catalog.ts')).catalogFor(values, context),
  );

  const { output, summary, failOnDrift, failOnError } = values;
  const format = values.format ?? defaultFormat(output);
  const content =
    format === 'patch'
      ? serialize(jsonPatch(documentOf(baseline), documentOf(target)), 'json')
      : renderers[format](diff);
  const at = baseline.kind === 'bundle' ? undefined : { file: baseline.file };
  const report = diffReport(diff, { failOnDrift, target: values.clusterName, at, start });
  writeFiles([
    ...(isStandardOutput(output) ? [] : [{ path: output, content }]),
    ...(summary === undefined ? [] : [{ path: summary, content: diffToMarkdown(diff) }]),
    ...(await reportFiles(report, { ...values, summary: undefined })),
  ]);

  for (const warning of diff.warnings) context.log.warn(warning);
  if (format !== 'table' || !isStandardOutput(output)) context.log.info(diffHeadline(diff));
  // The report is not returned, since the terminal would show every change twice.
  return {
    stdout: isStandardOutput(output) ? content : undefined,
    failed:
      (failOnDrift && diff.changes.length > 0) || (failOnError && diff.changes.some(isFailedCollection)),
    outputs: reportOutcome(report, values).outputs,
  };
}

function defaultFormat(output: string | undefined): Format {
  if (isStandardOutput(output)) return process.stdout.isTTY ? 'table' : 'yaml';
  return /\.json$/i.test(output) ? 'json' : /\.md$/i.test(output) ? 'markdown' : 'yaml';
}

function refuseMisuse({ baseline, target, output = '' }: Values): void {
  if (baseline === '-' && target === '-')
    throw invalid('only one side can be standard input', { remedy: 'Name a file for the other.' });
  if (schemeOf(output))
    throw invalid('a diff can be written only to a file', { remedy: 'Give --output a path.' });
}
