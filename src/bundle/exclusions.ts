import type { Recipe } from '../recipe/recipe.ts';

export function exclusionWarnings({ metadata }: Recipe): string[] {
  return (metadata.excludedOverlays ?? []).map(
    ({ name }) => `The recipe was made without overlay ${name}, so the bundle lacks that overlay's settings.`,
  );
}
