import { posix } from 'node:path';
import { nearest } from '../../core/nearest.ts';
import { parseDocument, type Document } from '../../documents/parse.ts';
import type { TextSource } from '../../documents/read.ts';
import { valueAt } from '../../documents/value.ts';
import { rootName } from './catalog.ts';

/** A catalog's files by their path from its root, as `catalogPath` spells it. */
export type CatalogFiles = ReadonlyMap<string, TextSource>;

export const registryPath = 'registry.yaml';
export const rootPath = `overlays/${rootName}.yaml`;
export const validatorsPath = 'validators/catalog.yaml';

const rolesByKind = new Map<string, Role>([
  ['RecipeMetadata', 'overlay'],
  ['RecipeMixin', 'mixin'],
  ['ComponentRegistry', 'registry'],
  ['ValidatorCatalog', 'validators'],
]);

/** `other` is values, a manifest, a health check, or nothing of ours. */
export type Role = 'overlay' | 'mixin' | 'registry' | 'validators' | 'other';

/** The one spelling of a path, so that `values.yml` replaces `values.yaml`. */
export function catalogPath(path: string): string {
  return posix.normalize(path).replace(/\.ya?ml$|(?<=^(?:registry|validators\/catalog))\.json$/i, '.yaml');
}

/** By its place, or else by its kind, so that an overlay in a misspelt folder still counts. */
export function roleOf(path: string, { text }: TextSource): Role {
  if (path === registryPath) return 'registry';
  if (path === validatorsPath) return 'validators';
  if (path.startsWith('overlays/')) return 'overlay';
  if (path.startsWith('mixins/')) return 'mixin';
  if (path.startsWith('checks/')) return 'other';
  const kind = /(?:^kind|"kind") ?:[ \t]{1,40}["']?(\w+)|"kind":"(\w+)/m.exec(text);
  const stated = topLevelKind(text) ?? kind?.[1] ?? kind?.[2] ?? '';
  return rolesByKind.get(nearest(stated, rolesByKind.keys()) ?? '') ?? 'other';
}

/** For a file that is indented or in flow style. Parsing is spared where no kind of ours is named. */
function topLevelKind(text: string): string | undefined {
  if (![...rolesByKind.keys()].some((kind) => text.includes(kind))) return undefined;
  try {
    const kind = valueAt(parseDocument(text, '').value, ['kind']);
    return typeof kind === 'string' ? kind : undefined;
  } catch {
    // A template, or a fault that the file's reader reports.
    return undefined;
  }
}

/** Parses a file of a catalog, typing Helm values as Helm would. */
export function parseCatalogFile(path: string, source: TextSource): Document {
  const isValues = roleOf(path, source) === 'other';
  return parseDocument(
    source.text,
    source.file,
    isValues ? { dialect: 'helm' } : { helmValuesKey: 'overrides' },
  );
}
