import { buildBundle } from '../../bundle/build.ts';
import { exclusionWarnings } from '../../bundle/exclusions.ts';
import { writeBundle } from '../../bundle/write.ts';
import { readText } from '../../documents/read.ts';
import { parseRecipe } from '../../recipe/read.ts';
import { counted } from '../../report/phrases.ts';
import { verdictOf } from '../../report/report.ts';
import type { options } from '../bundle.ts';
import { withFileTexts } from './bundle-options.ts';
import { catalogFor } from './catalog.ts';
import { withCluster } from './cluster.ts';
import type { Context, Outcome } from '../command.ts';
import type { OptionValues } from '../options.ts';
import { isOciOutput } from '../push-options.ts';

export async function executeBundle(values: OptionValues<typeof options>, base: Context): Promise<Outcome> {
  const isPush = isOciOutput(values);
  const context = await withCluster(values, base);
  const catalog = await catalogFor(values, context);
  const { log } = context;
  const { text, file } = await readText(values.recipe, context);
  const { recipe, document } = parseRecipe(text, file, catalog.registry);
  const bundle = await buildBundle(recipe, catalog, withFileTexts(values), document.locate);
  for (const warning of [...exclusionWarnings(recipe), ...bundle.warnings]) log.warn(warning);

  const made = { bundle, recipe, file, locate: document.locate, catalog };
  const report = values.snapshot
    ? await (
        await import('./bundle-check.ts')
      ).checkBundle(made, { ...values, snapshot: values.snapshot }, context)
    : undefined;
  if (values.failOnError && report && verdictOf(report) === 'failed') {
    report.facts.push([
      'Bundle',
      `not written; ${values.output} is as it was. --fail-on-error=false writes it`,
    ]);
    return { report, failed: true, outputs: {} };
  }

  const { components, files, digest } = bundle;
  const outputs = { digest, components: components.length, files: files.length };
  if (isPush) {
    const pushed = await (await import('./push.ts')).pushBundle(bundle, values, context);
    return { report, outputs: { ...outputs, ...pushed } };
  }
  writeBundle(bundle, values.output, values.recipe);
  log.info(
    `Wrote a bundle of ${counted(components.length, 'component')} to ${values.output === '.' ? 'this folder' : values.output}. Its README.md says how to deploy it.`,
  );
  return { report, outputs: { bundle: values.output, ...outputs } };
}
