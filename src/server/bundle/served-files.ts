import type { ValueMap } from '../../documents/value.ts';
import { pathSpellings } from '../../recipe/aliases.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import type { ComponentData } from '../../recipe/registry.ts';

/** All that a posted recipe can reach. It is copied from memory, so bundling opens no file. */
export interface ServedFiles {
  registry: ComponentData['registry'];
  values: Map<string, ValueMap | undefined>;
  texts: Map<string, string | undefined>;
}

/**
 * The files that an overlay or mixin names, and each component's own values. A data folder may hold
 * other YAML, such as a Secret, which the CLI would bundle for its owner but a client must not get.
 */
export function servedFilesOf(catalog: Catalog): ServedFiles {
  const { registry, overlays, mixins } = catalog;
  const refs = [...overlays.values(), ...mixins.values()].flatMap((layer) => layer.componentRefs);
  const names = [...registry.keys(), ...refs.map(({ name }) => name)];
  const spellings = (paths: string[]): string[] => [
    ...new Set(paths.flatMap((path) => pathSpellings(path, registry))),
  ];
  const values = spellings([
    ...names.map((name) => `components/${name}/values.yaml`),
    ...refs.flatMap((ref) => ref.valuesFile ?? []),
  ]);
  const manifests = spellings(
    refs.flatMap((ref) => [ref.preManifestFiles ?? [], ref.manifestFiles ?? []].flat()),
  );
  return {
    registry,
    values: new Map(values.map((path) => [path, catalog.values(path)])),
    texts: new Map([...values, ...manifests].map((path) => [path, catalog.text(path)])),
  };
}

/** It has no `fileOf`, so errors name a file by its path in the catalog and not on the server. */
export function openServedFiles({ registry, values, texts }: ServedFiles): ComponentData {
  return { registry, values: (path) => values.get(path), text: (path) => texts.get(path) };
}
