import * as v from 'valibot';
import { AicrError, invalid } from '../../core/errors.ts';
import { productName, productVersion } from '../../core/product.ts';
import { parseRecipe } from '../../recipe/read.ts';
import type { ComponentData } from '../../recipe/registry.ts';
import { listSome } from '../../report/phrases.ts';
import type { Finding } from '../../report/report.ts';
import { buildAs, type Bundle, type BundleOptions } from '../build.ts';
import { checksumsPath } from '../files.ts';
import { provenancePath } from '../provenance.ts';
import { optionsSchema } from '../provenance-options.ts';
import type { Source } from '../provenance-sources.ts';
import { restore, type Judge } from './findings.ts';
import { contentOf, type Inventory } from './folder.ts';
import { shortDiff } from './short-diff.ts';
import { readProvenance, type Provenance } from './statement.ts';

/** Rebuilds in memory. The record is outside data, and the catalog is all that it can make us read. */
export async function reproduce(
  provenance: Provenance,
  catalog: ComponentData,
  { found }: Inventory,
  judge: Judge,
): Promise<Finding[]> {
  let options: BundleOptions;
  let rebuilt: Bundle;
  try {
    options = recordedOptions(provenance);
    const { recipe } = parseRecipe(provenance.recipe, provenancePath, catalog.registry);
    rebuilt = await buildAs(provenance, recipe, catalog, options);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    const message = `The bundle cannot be rebuilt: ${error.problem}.`;
    return [
      judge('reproduce', provenancePath, { status: 'failed', message, remedy: likelyCause(provenance) }),
    ];
  }
  const files = new Map(rebuilt.files.map(({ path, content }) => [path, content]));
  const differing = [...new Set([...files.keys(), ...found.keys()])].filter((path) => {
    const content = files.get(path);
    return content === undefined || !contentOf(found.get(path))?.equals(Buffer.from(content));
  });
  if (!differing.length) {
    return [
      judge('reproduce', undefined, {
        status: 'passed',
        message: 'The recorded recipe and options give the same bytes.',
      }),
    ];
  }

  const now = readProvenance(files.get(provenancePath) ?? '');
  const remedy = likelyCause(provenance, typeof now === 'string' ? undefined : now.sources);
  // These two follow from the others.
  const causes = differing.filter((path) => path !== checksumsPath && path !== provenancePath);
  return (causes.length ? causes : differing.slice(-1)).map((path) => {
    const [made, held] = [files.get(path), contentOf(found.get(path))?.toString()];
    const message =
      made === undefined
        ? `A rebuild has no ${path}.`
        : held === undefined
          ? `A rebuild also has ${path}.`
          : `${path} differs from a rebuild (- rebuilt, + in the bundle).`;
    const evidence = made === undefined || held === undefined ? undefined : shortDiff(made, held, options);
    return judge('reproduce', path, { status: 'failed', message, remedy, evidence });
  });
}

function recordedOptions(provenance: Provenance): BundleOptions {
  const options = v.safeParse(optionsSchema(), provenance.options);
  const odd = options.success
    ? Object.keys(provenance.options).find((name) => !Object.hasOwn(options.output, name))
    : v.getDotPath(options.issues[0]);
  if (!options.success || odd !== undefined)
    throw invalid(`the recorded option "${odd ?? ''}" is not one that this release takes`);
  return options.output;
}

/** `now` is what the rebuild read, if it got that far. */
function likelyCause({ version, sources }: Provenance, now?: Source[]): string {
  const isIn = (list: Source[], { name, digest }: Source): boolean =>
    list.some((other) => other.name === name && other.digest.sha256 === digest.sha256);
  const changed = now
    ? [...sources.filter((source) => !isIn(now, source)), ...now.filter((source) => !isIn(sources, source))]
    : sources.filter(({ annotations }) => annotations.origin === 'data');
  const names = listSome([...new Set(changed.map(({ name }) => name))], 3);
  const causes = [
    version !== productVersion &&
      `${productName} ${version} made the bundle, and this is ${productVersion}. Verify it with ${version}.`,
    changed.some(({ annotations }) => annotations.origin === 'data')
      ? `The catalog is not the one that it was made from (${names}). Give the same --data as then, or none if none was used.`
      : names && `The built-in catalog differs in ${names}.`,
  ].filter(Boolean);
  return causes.length
    ? `Likely cause: ${causes.join(' ')}`
    : `The version and the catalog do not explain it. ${restore}`;
}
