import { toYaml } from '../../documents/serialize.ts';
import type { BundleFile } from '../files.ts';
import { kustomizationFile, yamlFile } from '../gitops/folders.ts';
import type { Step } from '../gitops/steps.ts';
import { hasDynamicValues } from '../plan.ts';
import type { Chart } from '../target.ts';
import { fluxNamespace, fluxObject, type Reference } from './sources.ts';

export const clusterValuesName = (component: string): string => `aicr-${component}-cluster`;

/**
 * Values reach Helm through ConfigMaps, because applying an object drops the nulls of inline ones. The first
 * has a hash in its name, so new values change the HelmRelease, and later steps wait for the upgrade.
 */
export function releaseFiles({ component, awaited }: Step, chart: Chart, source: Reference): BundleFile[] {
  const { name, namespace, values, dynamicValues } = component;
  const isDynamic = hasDynamicValues(component);
  const fixed = `aicr-${name}-values`;
  const dynamic = `aicr-${name}-dynamic`;
  const action = {
    // By default Flux never upgrades the CRDs of a chart's crds/ folder, and never retries.
    crds: 'CreateReplace',
    strategy: { name: 'RetryOnFailure', retryInterval: '2m' },
    disableWait: awaited ? undefined : true,
  };
  const release = fluxObject('helm.toolkit.fluxcd.io/v2', 'HelmRelease', name, {
    interval: '10m',
    timeout: '10m',
    // The release that deploy.sh would make, so that Flux can take it over.
    releaseName: name,
    targetNamespace: namespace,
    storageNamespace: namespace,
    chart: { spec: { chart: chart.chart, version: chart.version, sourceRef: source } },
    install: action,
    upgrade: action,
    valuesFrom: [
      { kind: 'ConfigMap', name: fixed },
      ...(isDynamic
        ? [
            { kind: 'ConfigMap', name: dynamic },
            { kind: 'ConfigMap', name: clusterValuesName(name), optional: true },
          ]
        : []),
    ],
  });
  const dynamicMap = {
    apiVersion: 'v1',
    kind: 'ConfigMap',
    metadata: { name: dynamic, namespace: fluxNamespace, labels: { 'reconcile.fluxcd.io/watch': 'Enabled' } },
    data: { 'values.yaml': toYaml(dynamicValues) },
  };
  const fieldSpecs = [{ kind: 'HelmRelease', path: 'spec/valuesFrom/name' }];
  return [
    yamlFile(`${name}/helmrelease.yaml`, release),
    yamlFile(`${name}/values.yaml`, values),
    ...(isDynamic ? [yamlFile(`${name}/configmap-values.yaml`, dynamicMap)] : []),
    yamlFile(`${name}/kustomizeconfig.yaml`, {
      nameReference: [{ kind: 'ConfigMap', version: 'v1', fieldSpecs }],
    }),
    kustomizationFile(`${name}/kustomization.yaml`, {
      resources: ['helmrelease.yaml', ...(isDynamic ? ['configmap-values.yaml'] : [])],
      configMapGenerator: [{ name: fixed, namespace: fluxNamespace, files: ['values.yaml'] }],
      configurations: ['kustomizeconfig.yaml'],
    }),
  ];
}
