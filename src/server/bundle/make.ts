import { buildBundle } from '../../bundle/build.ts';
import { exclusionWarnings } from '../../bundle/exclusions.ts';
import { AicrError } from '../../core/errors.ts';
import { decodeText } from '../../documents/decode.ts';
import { MiB } from '../../documents/limits.ts';
import { isMap } from '../../documents/value.ts';
import { parseDocument } from '../../documents/parse.ts';
import { parseRecipe } from '../../recipe/read.ts';
import { refusalOf } from '../allowlists.ts';
import type { Job, Refused, Result, Setup } from './job.ts';
import { recipeMarks, valueMarks, type ForbiddenMarks } from './marks.ts';
import { bundleParameters } from './parameters.ts';
import { openServedFiles } from './served-files.ts';
import { excessOf, excessOfText, maxBundleBytes, tooLarge } from './size.ts';
import { zipFiles } from './zip.ts';

/** Stands for the file in errors. */
const source = 'body';

/** An error may quote the request, which can be far longer than anyone would read. */
const maxErrorLength = 2000;

/** A request's whole work. It throws only on a bug of ours. */
export async function makeBundle(job: Job, setup: Setup): Promise<Result> {
  try {
    return await make(job, setup);
  } catch (error) {
    if (!(error instanceof AicrError)) throw error;
    const flag = /^--([a-z-]+)/.exec(error.problem)?.[1] ?? '';
    return {
      status: 400,
      message: Object.hasOwn(bundleParameters, flag) ? `Invalid ${flag} parameter` : 'Invalid request body',
      details: { error: error.message.slice(0, maxErrorLength) },
    };
  }
}

async function make({ body, options }: Job, { files, allowlists, forbidden }: Setup): Promise<Result> {
  const start = performance.now();
  const text = decodeText(Buffer.from(body), source);
  const unfit = screen(text);
  if (unfit) return unfit;

  const data = openServedFiles(files);
  const { recipe, document } = parseRecipe(text, source, data.registry);
  const stated = refusalOf(recipe.criteria ?? {}, allowlists);
  if (stated) return { status: 400, ...stated };
  const carried = refuseMarks(recipeMarks(recipe, data), forbidden);
  if (carried) return carried;

  const bundle = await buildBundle(recipe, data, options, document.locate);
  // `set` has its say only in the final values.
  const set = refuseMarks([...bundle.values.values()].flatMap(valueMarks), forbidden);
  if (set) return set;
  const bytes = bundle.files.reduce((sum, { content }) => sum + Buffer.byteLength(content), 0);
  if (bytes > maxBundleBytes) return tooLarge(`the bundle would be over ${maxBundleBytes / MiB} MiB`);
  return {
    zip: zipFiles(bundle.files),
    files: bundle.files.length,
    bytes,
    digest: bundle.digest,
    warnings: [...exclusionWarnings(recipe), ...bundle.warnings],
    milliseconds: performance.now() - start,
  };
}

function screen(text: string): Refused | undefined {
  const crowded = excessOfText(text);
  if (crowded) return tooLarge(crowded);
  const { value } = parseDocument(text, source, { helmValuesKey: 'overrides' });
  const excess = excessOf(value);
  if (excess) return tooLarge(excess);
  if (!isMap(value)) return undefined;
  const components = value.componentRefs ?? [];
  return Array.isArray(components) && components.length === 0
    ? { status: 400, message: 'Recipe must contain at least one component reference' }
    : undefined;
}

function refuseMarks(marks: string[], forbidden: ForbiddenMarks): Refused | undefined {
  for (const mark of marks) {
    const refusal = forbidden.get(mark);
    if (!refusal) continue;
    const error = `${mark} belongs only to recipes that this server does not allow`;
    return { status: 400, message: refusal.message, details: { ...refusal.details, error } };
  }
  return undefined;
}
