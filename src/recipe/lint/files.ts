import { parseTemplate } from '../../bundle/template/parse.ts';
import { nearest } from '../../core/nearest.ts';
import { parseDocuments } from '../../documents/parse.ts';
import type { TextSource } from '../../documents/read.ts';
import { namesOf, pathSpellings } from '../aliases.ts';
import { catalogPath, roleOf } from '../catalog/layout.ts';
import type { Assembly } from '../catalog/load.ts';
import { fileReferencesOf } from '../catalog/references.ts';
import type { Problems } from '../problems.ts';

/** Parses values files and manifests, and warns of files that nothing reads. Returns how many files have a use. */
export function lintFiles({ catalog, files, damaged }: Assembly, problems: Problems): number {
  const components = [...catalog.overlays.values(), ...catalog.mixins.values()].flatMap(
    ({ componentRefs }) => componentRefs,
  );
  const names = new Set(
    [...catalog.registry.values(), ...components].flatMap(({ name }) => namesOf(name, catalog.registry)),
  );
  const references = fileReferencesOf(components);
  const holdsValues = new Map(
    references.flatMap(({ file, isValues }) =>
      pathSpellings(catalogPath(file), catalog.registry).map((path) => [path, isValues] as const),
    ),
  );
  let used = 0;
  for (const [path, source] of files) {
    if (path.startsWith('checks/')) continue;
    if (roleOf(path, source) !== 'other') {
      used++;
      continue;
    }
    const [, owner, rest = ''] = /^components\/([^/]+)\/(.+)$/.exec(path) ?? [];
    // A stored recipe may name any file of a known component, so no overlay has to.
    const isOwned = owner !== undefined && names.has(owner);
    const isValues = holdsValues.get(path) ?? (isOwned ? !rest.includes('/') : undefined);
    if (isValues !== undefined) {
      used++;
      problems.attempt('syntax', () => (isValues ? catalog.values(path) : parseManifest(source)));
    }
    if (holdsValues.has(path) || damaged.size > 0) continue;
    const meant = `components/${nearest(owner ?? '', names) ?? owner ?? ''}/${nearest(rest, ['values.yaml']) ?? rest}`;
    const isSlip = meant !== path && holdsValues.has(meant);
    // Unlike .yml, .json names another file, which a stored recipe may mean.
    const asYaml = path.replace(/\.json$/i, '.yaml');
    const likely = [meant, asYaml].find((other) => holdsValues.has(other));
    if (isOwned && !likely) continue;
    problems.report(isSlip ? 'file' : 'unreachable', 'nothing reads this file', {
      at: { file: source.file },
      remedy: likely
        ? `Did you mean to name it ${likely}?`
        : 'Name it in an overlay, or move it out of the folder.',
    });
  }
  return used;
}

/** A template is YAML only once it is rendered, which takes the flags of a bundle. */
function parseManifest({ text, file }: TextSource): unknown {
  return text.includes('{{') ? parseTemplate(text, file) : parseDocuments(text, file);
}
