import { MiB } from '../../documents/limits.ts';
import { isMap, type Value } from '../../documents/value.ts';
import type { Refused } from './job.ts';

export const maxPostedBytes = MiB;
const maxItems = 30_000;
const maxComponents = 200;
const maxManifests = 500;
const maxRecipeBytes = 2 * MiB;
export const maxBundleBytes = 16 * MiB;

/** Parsing takes memory for each value, so what can start one is counted first, in text too. */
export function excessOfText(text: string): string | undefined {
  const starts = /[,\n[{]|[-?:][ \t](?=[-?])/g;
  for (let count = 0; count <= maxItems; count++) if (!starts.test(text)) return undefined;
  return `the recipe has over ${maxItems} lines, commas and brackets`;
}

/** Which limit a parsed recipe breaks, if any. It comes before the checks, whose cost grows with the recipe. */
export function excessOf(recipe: Value): string | undefined {
  if (roomAfter(recipe, 0, maxRecipeBytes) < 0) {
    return `written out as YAML, the recipe would be over ${maxRecipeBytes / MiB} MiB`;
  }
  const components = listAt(recipe, 'componentRefs');
  if (components.length > maxComponents) return `the recipe has over ${maxComponents} components`;
  const manifests = components.flatMap((ref) => [
    ...listAt(ref, 'preManifestFiles'),
    ...listAt(ref, 'manifestFiles'),
  ]);
  return manifests.length > maxManifests ? `the recipe has over ${maxManifests} manifests` : undefined;
}

function listAt(value: Value, key: string): Value[] {
  const list = isMap(value) ? value[key] : undefined;
  return Array.isArray(list) ? list : [];
}

/** Indentation and aliases can make a small body a very large file. Stops counting once `room` is spent. */
function roomAfter(value: Value, depth: number, room: number): number {
  const line = 2 * depth + 4;
  if (typeof value === 'string') return room - value.length - line * value.split('\n').length;
  let left = room - line;
  if (typeof value !== 'object' || value === null) return left;
  for (const item of Array.isArray(value) ? value : Object.values(value)) {
    left = roomAfter(item, depth + 1, left);
    if (left < 0) return left;
  }
  return isMap(value) ? left - Object.keys(value).join('').length : left;
}

export function tooLarge(problem: string): Refused {
  return { status: 413, message: 'Recipe too large', details: { error: `${problem}. Use "aicr bundle".` } };
}
