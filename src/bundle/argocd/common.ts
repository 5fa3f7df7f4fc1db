import { getEntry, isMap, type ValueMap } from '../../documents/value.ts';
import { textFile, type BundleFile } from '../files.ts';
import { folderFiles, yamlFile } from '../gitops/folders.ts';
import type { Step } from '../gitops/steps.ts';
import type { Plan } from '../plan.ts';
import { keep } from './applications.ts';
import { healthPatchFile } from './health.ts';
import { argoReadme, type Flavour } from './readme.ts';

const helmHook = 'helm.sh/hook';

/** All but the Applications, which is where the two Argo CD deployers differ. */
export function commonFiles(plan: Plan, steps: Step[], flavour: Flavour, revision: number): BundleFile[] {
  return [
    textFile('README.md', argoReadme(plan, steps, flavour)),
    healthPatchFile(),
    ...steps.flatMap(({ component, source }) => {
      if (source.type === 'Folder') {
        const hasHooks = revision >= 2 && source.manifests.some(({ content }) => content.includes(helmHook));
        return folderFiles(source, component.namespace, hasHooks ? [keep(), unhook()] : [keep()]);
      }
      if (source.type !== 'Helm') return [];
      return yamlFile(
        flavour.valuesPath(component.name),
        withNulls(component.values, component.dynamicValues),
      );
    }),
  ];
}

/**
 * kubectl and Flux apply a manifest with this annotation like any other. Argo CD would take it for a hook, and
 * hooks alone never start a sync: the step would read Synced and Healthy with nothing applied.
 */
function unhook(): object {
  // In a merge patch, Kustomize would turn a null annotation into the text "null".
  const removal = { op: 'remove', path: `/metadata/annotations/${helmHook.replace('/', '~1')}` };
  return { target: { annotationSelector: helmHook }, patch: JSON.stringify([removal]) };
}

/** Helm 4 drops the nulls of a chart's own values.yaml, so those among the dynamic values are also fixed ones. */
function withNulls(values: ValueMap, dynamic: ValueMap): ValueMap {
  const nulls = Object.entries(dynamic).flatMap(([key, value]): [string, ValueMap | null][] => {
    if (value === null) return [[key, null]];
    if (!isMap(value)) return [];
    const fixed = getEntry(values, key);
    const merged = withNulls(isMap(fixed) ? fixed : {}, value);
    return Object.keys(merged).length ? [[key, merged]] : [];
  });
  return { ...values, ...Object.fromEntries(nulls) };
}
