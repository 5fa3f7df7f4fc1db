import { AicrError, invalid } from '../../core/errors.ts';
import { schemeOf } from '../../core/scheme.ts';
import { serialize } from '../../documents/serialize.ts';
import { writeFiles } from '../../documents/write.ts';
import type { Exporter } from '../../events/exporter.ts';
import { findingEvents } from '../../events/findings.ts';
import type { ObjectHealth } from '../../health/analyzer.ts';
import { healthFindings, healthRule } from '../../health/render/findings.ts';
import { toHealthList } from '../../health/render/list.ts';
import { treeLines } from '../../health/render/tree.ts';
import type { Report } from '../../report/report.ts';
import type { Context, Outcome } from '../command.ts';
import type { options } from '../health.ts';
import type { OptionValues } from '../options.ts';
import { withCluster, type ClusterContext } from './cluster.ts';
import { openExporter } from './exporter.ts';
import { preparePolicies } from './health-policies.ts';
import { obtainTrees, type Obtained } from './health-trees.ts';
import { isStandardOutput } from './output.ts';
import { reportFiles, reportOutcome } from './reports.ts';

type Values = OptionValues<typeof options>;

export async function executeHealth(values: Values, base: Context): Promise<Outcome> {
  checkOutput(values.output);
  const context = await withCluster(values, base);
  const exporter = await openExporter(values, context);
  try {
    const outcome = await judge(values, context, exporter);
    return { ...outcome, error: await deliver(exporter, context.signal) };
  } finally {
    await exporter?.close();
  }
}

/** A sink that is down must not hide how the cluster is. */
async function deliver(exporter?: Exporter, signal?: AbortSignal): Promise<AicrError | undefined> {
  try {
    await exporter?.drain();
    return undefined;
  } catch (error) {
    if (signal?.aborted || !(error instanceof AicrError)) throw error;
    return error;
  }
}

async function judge(values: Values, context: ClusterContext, exporter?: Exporter): Promise<Outcome> {
  const policies = await preparePolicies(values, context, exporter);
  const start = Date.now();
  const { output, showHealthy, showGroup } = values;
  if (policies?.isAlone && (!isStandardOutput(output) || formatOf(values) !== 'tree'))
    throw invalid('--format and --output are for trees, and policies alone build none', {
      remedy: 'Write their findings with --ctrf, or name something to judge as well.',
    });
  const { trees, facts, findings, at, objects }: Obtained = policies?.isAlone
    ? { trees: [], facts: [['Context', (await context.cluster.connect()).context]], findings: [] }
    : await obtainTrees(values, context);
  const judged = await policies?.evaluate(objects);
  const ofTrees = [...healthFindings(trees), ...findings];
  const report: Report = {
    command: 'health',
    target: values.clusterName,
    overview: { rule: healthRule, render: (color) => treeLines(trees, { color, showHealthy, showGroup }) },
    facts,
    findings: [...ofTrees, ...(judged?.findings ?? [])],
    at,
    start,
    stop: Date.now(),
  };

  const inFile = isStandardOutput(output) ? [] : [{ path: output, content: render(trees, values) }];
  writeFiles([...inFile, ...(await reportFiles(report, values))]);
  // Policies have appended events of their own.
  exporter?.append(findingEvents({ ...report, findings: ofTrees }));
  const outcome: Outcome = reportOutcome(report, values);
  if (judged) outcome.outputs.events = judged.events.length;
  if (inFile.length) return { ...outcome, outputs: { ...outcome.outputs, output } };
  if (formatOf(values) === 'tree') return outcome;
  // With a report, a terminal would get the tree in place of the data that was asked for.
  return { ...outcome, stdout: render(trees, values), report: process.stdout.isTTY ? undefined : report };
}

function render(trees: ObjectHealth[], values: Values): string {
  const format = formatOf(values);
  return format === 'tree'
    ? `${treeLines(trees, values).join('\n')}\n`
    : serialize(toHealthList(trees), format);
}

function formatOf({ format, output = '' }: Values): NonNullable<Values['format']> {
  return format ?? (/\.json$/i.test(output) ? 'json' : /\.ya?ml$/i.test(output) ? 'yaml' : 'tree');
}

function checkOutput(output = ''): void {
  if (schemeOf(output))
    throw invalid('health can be written only to a file', { remedy: 'Give --output a path.' });
  // kubectl and kube-health take the format here.
  if (/^(?:json|yaml|tree(?:\+color)?)$/.test(output))
    throw invalid(`--output names a file, and "${output}" looks like a format`, {
      remedy: `Use --format, or write ./${output}.`,
    });
}
