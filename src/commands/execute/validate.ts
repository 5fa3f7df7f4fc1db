import { readText } from '../../documents/read.ts';
import { writeFiles } from '../../documents/write.ts';
import { isConfigMapLocation } from '../../kube/config-map-location.ts';
import { parseRecipe } from '../../recipe/read.ts';
import { toCtrf } from '../../report/ctrf.ts';
import { checkErrors } from '../../validate/checks.ts';
import { describeInputs } from '../../validate/facts.ts';
import { ignoredFields } from '../../validate/ignored-fields.ts';
import { validateRecipe } from '../../validate/validate.ts';
import { catalogFor } from './catalog.ts';
import { withCluster } from './cluster.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import type { options } from '../validate.ts';
import { isStandardOutput, storeInCluster } from './output.ts';
import { reportFiles, reportOutcome } from './reports.ts';
import { obtainSnapshot } from './snapshot-input.ts';
import { evidenceIfAsked, validationOf } from './validation.ts';

export async function executeValidate(values: OptionValues<typeof options>, base: Context): Promise<Outcome> {
  const context = await withCluster(values, base);
  const catalog = await catalogFor(values, context);
  const start = Date.now();
  const { text, file } = await readText(values.recipe, context);
  const { recipe, document, unknownFields } = parseRecipe(text, file, catalog.registry);
  const { locate } = document;
  const validation = { ...validationOf(values, catalog, context), locate };
  const [misspelt] = checkErrors(recipe.validation, locate, catalog.checks ?? []);
  if (misspelt) throw misspelt;
  const input = await obtainSnapshot(values, context);
  const findings = [
    ...ignoredFields(unknownFields),
    ...(await validateRecipe(recipe, input.snapshot, validation)),
  ];
  const report = {
    command: 'validate',
    target: values.clusterName,
    facts: describeInputs(recipe, input.snapshot, { recipe: file, snapshot: input.file }),
    findings,
    at: locate([]),
    start,
    stop: Date.now(),
  };
  const { output } = values;
  const inFile = { ctrf: isStandardOutput(output) || isConfigMapLocation(output) ? undefined : output };
  writeFiles([...(await reportFiles(report, values, inFile)), ...(await evidenceIfAsked(report, values))]);
  const cancelled = context.signal?.aborted;
  const outcome = { ...reportOutcome(report, values, inFile), cancelled };
  if (isStandardOutput(output)) return { ...outcome, stdout: toCtrf(report) };
  if (!inFile.ctrf) {
    const signal = cancelled ? undefined : context.signal;
    await storeInCluster(
      output,
      { content: toCtrf(report), format: 'json', kind: 'Report' },
      { ...context, signal },
    );
  }
  return outcome;
}
