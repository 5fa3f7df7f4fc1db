import { toYaml } from '../../documents/serialize.ts';
import { generatedNotice, textFile, type BundleFile } from '../files.ts';
import type { Folder } from './steps.ts';

export function yamlFile(path: string, ...documents: object[]): BundleFile {
  return textFile(path, `# ${generatedNotice}\n${documents.map((each) => toYaml(each)).join('---\n')}`);
}

export function kustomizationFile(path: string, fields: object): BundleFile {
  return yamlFile(path, { apiVersion: 'kustomize.config.k8s.io/v1beta1', kind: 'Kustomization', ...fields });
}

/** A Kustomize patch that annotates the objects whose deletion would take others, or data, with them. */
export function keepPatch(annotations: Record<string, string>): object {
  return {
    target: { kind: '(Namespace|CustomResourceDefinition|PersistentVolume|PersistentVolumeClaim)' },
    patch: toYaml({ apiVersion: 'v1', kind: 'Any', metadata: { name: 'any', annotations } }),
  };
}

/** The manifests as they were rendered, and a kustomization that lists them. */
export function folderFiles(folder: Folder, namespace: string, patches: object[]): BundleFile[] {
  const { path, manifests, remoteManifests } = folder;
  return [
    ...manifests.map(({ fileName, content }) => textFile(`${path}/${storedName(fileName)}`, content)),
    kustomizationFile(`${path}/kustomization.yaml`, {
      resources: [
        ...remoteManifests.map(({ url }) => url),
        ...manifests.map(({ fileName }) => storedName(fileName)),
      ],
      patches,
      // The plain `namespace` field would also move objects that name their own, and rename Namespaces.
      transformers: [
        toYaml({
          apiVersion: 'builtin',
          kind: 'NamespaceTransformer',
          metadata: { name: 'default-namespace', namespace },
          unsetOnly: true,
          setRoleBindingSubjects: 'none',
        }),
      ],
    }),
  ];
}

/** Makes way for our own kustomization.yaml. No other manifest ends in `.yml`. */
export function storedName(fileName: string): string {
  return fileName.toLowerCase() === 'kustomization.yaml' ? 'kustomization-objects.yml' : fileName;
}
