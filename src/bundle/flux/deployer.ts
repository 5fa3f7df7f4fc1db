import type { Deployer } from '../build.ts';
import { textFile, type BundleFile } from '../files.ts';
import type { GitLocation } from '../git.ts';
import { folderFiles, keepPatch, kustomizationFile, yamlFile } from '../gitops/folders.ts';
import { inRepository, locationOf } from '../gitops/repository.ts';
import { stepsOf, type Step } from '../gitops/steps.ts';
import { withOwnWarnings } from '../gitops/warnings.ts';
import type { Warn } from '../options.ts';
import type { Plan } from '../plan.ts';
import { checkForFlux } from './limits.ts';
import { fluxReadme } from './readme.ts';
import { releaseFiles } from './release.ts';
import { chartSource, fluxObject, gitSource, referenceTo } from './sources.ts';
import type { FluxObject, Reference } from './sources.ts';

/** What a step adds to the bundle. `spec` goes into its Kustomization. */
interface Parts {
  spec: object;
  files: BundleFile[];
  source?: FluxObject;
}

/** Tells a Kustomization where a folder of the bundle is. */
type InBundle = (folder: string) => { sourceRef: Reference; path: string };

/**
 * A HelmRelease can depend only on HelmReleases, and a Kustomization only on Kustomizations. So every step is
 * a Kustomization that depends on the one before, and that of a chart waits for its HelmRelease.
 */
export const fluxFiles: Deployer = withOwnWarnings((plan, warn, revision) => {
  const git = locationOf(plan);
  const own = git.url ? gitSource('aicr-stack', git.url, git.revision) : undefined;
  if (!own) {
    warn(
      `With no --repo, this bundle deploys ONLY if it is the folder "${git.path}" of the GitRepository flux-system, which flux bootstrap creates. Otherwise give --repo and --repo-path.`,
    );
  }
  const sourceRef = own ? referenceTo(own) : { kind: 'GitRepository', name: 'flux-system' };
  const inBundle: InBundle = (folder) => ({ sourceRef, path: fluxPath(git, folder) });
  const steps = stepsOf(plan.components, ['namespaces', 'sources', 'stack'], warn);
  if (revision >= 2) checkForFlux(plan, steps, warn);
  const parts = steps.map((step) => ({ name: step.name, ...partsOf(step, inBundle, warn) }));

  const chain = [{ name: 'namespaces', spec: { ...inBundle('namespaces'), prune: false } }, ...parts];
  const kustomizations = chain.map(({ name, spec }, index) => {
    const previous = chain[index - 1];
    return kustomization(name, { dependsOn: previous && [{ name: `aicr-${previous.name}` }], ...spec });
  });
  const sources = [own, ...parts.map(({ source }) => source)].filter((source) => source !== undefined);
  const listed = [
    ...sources.map((source) => yamlFile(`sources/${source.metadata.name}.yaml`, source)),
    yamlFile('steps.yaml', ...kustomizations),
  ];
  return [
    textFile('README.md', fluxReadme(plan, steps)),
    // Deleting it by mistake leaves the cluster's software in place.
    yamlFile('sync.yaml', kustomization('stack', { ...inBundle(''), prune: true, deletionPolicy: 'Orphan' })),
    kustomizationFile('kustomization.yaml', { resources: listed.map(({ path }) => path) }),
    ...listed,
    ...namespaceFiles(plan),
    ...parts.flatMap(({ files }) => files),
  ];
});

function fluxPath(git: GitLocation, folder: string): string {
  return `./${inRepository(git, folder)}`;
}

function kustomization(name: string, spec: object): FluxObject {
  return fluxObject('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', `aicr-${name}`, {
    interval: '10m',
    retryInterval: '1m',
    timeout: '12m',
    ...spec,
  });
}

function partsOf(step: Step, inBundle: InBundle, warn: Warn): Parts {
  const { name, namespace } = step.component;
  const pruning = { prune: true, deletionPolicy: 'WaitForTermination' };
  const keep = keepPatch({ 'kustomize.toolkit.fluxcd.io/prune': 'disabled' });
  if (step.source.type === 'Folder') {
    return {
      spec: { ...inBundle(step.source.path), ...pruning },
      files: folderFiles(step.source, namespace, [keep]),
    };
  }
  if (step.source.type === 'Helm') {
    const source = chartSource(`aicr-${name}`, step.source);
    const files = releaseFiles(step, step.source, referenceTo(source));
    // Even a chart that is not awaited must be installed before the next step.
    return { spec: { ...inBundle(name), ...pruning, wait: true }, files, source };
  }
  const { repository, tag, path = '' } = step.source;
  if (!tag) warn(`${name} has no tag, and Flux cannot follow a default branch, so it follows main.`);
  const source = gitSource(`aicr-${name}`, repository, tag);
  const place = { sourceRef: referenceTo(source), path: `./${path}`, targetNamespace: namespace };
  return { spec: { ...place, ...pruning, wait: step.awaited, patches: [keep] }, files: [], source };
}

/** Created if missing, and never changed or deleted: others may share them, and a later step may label them. */
function namespaceFiles({ components }: Plan): BundleFile[] {
  const annotations = {
    'kustomize.toolkit.fluxcd.io/ssa': 'IfNotPresent',
    'kustomize.toolkit.fluxcd.io/prune': 'disabled',
  };
  const namespaces = [...new Set(components.map(({ namespace }) => namespace))].map((name) => ({
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: { name, annotations },
  }));
  return [
    yamlFile('namespaces/namespaces.yaml', ...namespaces),
    kustomizationFile('namespaces/kustomization.yaml', { resources: ['namespaces.yaml'] }),
  ];
}
