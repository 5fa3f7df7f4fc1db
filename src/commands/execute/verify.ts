import { join, resolve, sep } from 'node:path';
import { checksumsPath } from '../../bundle/files.ts';
import { verifyBundle } from '../../bundle/verify/verify.ts';
import { invalid } from '../../core/errors.ts';
import { schemeOf } from '../../core/scheme.ts';
import { writeFiles } from '../../documents/write.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import { givenFlags } from '../parse-options.ts';
import { dataOptions } from '../shared-options.ts';
import type { options } from '../verify.ts';
import { reportFiles, reportOutcome } from './reports.ts';

type Values = OptionValues<typeof options>;

export async function executeVerify(values: Values, context: Context): Promise<Outcome> {
  const start = Date.now();
  refuseMisuse(values);
  const reproduceFrom = values.reproduce
    ? await (await import('./catalog.ts')).catalogFor(values, context)
    : undefined;
  const { facts, findings, digest } = await verifyBundle(values.bundle, { ...values, reproduceFrom });
  const at = { file: join(values.bundle, checksumsPath) };
  const report = {
    command: 'verify',
    target: values.clusterName,
    facts,
    findings,
    at,
    start,
    stop: Date.now(),
  };
  writeFiles(await reportFiles(report, values));
  const outcome = reportOutcome(report, values);
  return { ...outcome, outputs: { ...outcome.outputs, digest } };
}

function refuseMisuse(values: Values): void {
  if (schemeOf(values.bundle)) {
    throw invalid('only a folder can be verified', {
      remedy: 'Fetch the bundle first, such as with "oras pull".',
    });
  }
  const [dataFlag] = givenFlags(dataOptions, values);
  if (dataFlag && !values.reproduce)
    throw invalid(`${dataFlag} applies to a rebuild`, { remedy: 'Add --reproduce.' });
  for (const name of ['ctrf', 'sarif', 'junit', 'summary'] as const) {
    const path = values[name];
    if (path !== undefined && resolve(path).startsWith(resolve(values.bundle) + sep)) {
      throw invalid(`--${name} is inside the bundle, whose checksums cover every file`, {
        remedy: 'Give a path outside it.',
      });
    }
  }
}
