import type { Deployer } from '../build.ts';
import type { BundleFile } from '../files.ts';
import { yamlFile } from '../gitops/folders.ts';
import { locationOf, refuseFolderInSource } from '../gitops/repository.ts';
import { stepsOf } from '../gitops/steps.ts';
import { withOwnWarnings } from '../gitops/warnings.ts';
import { hasDynamicValues, type PlannedComponent } from '../plan.ts';
import { childApplication, parentApplication } from './applications.ts';
import { commonFiles } from './common.ts';
import { chartSections } from './readme.ts';

const parent = 'aicr-stack';
const valuesPath = (name: string): string => `static/${name}.yaml`;

/** A Helm chart of Applications. Values and manifests stay outside its templates, so Helm never runs them. */
export const argoChartFiles: Deployer = withOwnWarnings((plan, warn, revision) => {
  const git = locationOf(plan);
  if (!git.url) {
    warn(
      'THIS BUNDLE CANNOT BE DEPLOYED YET: with no --repo, app-of-apps.yaml has no repoURL, and the cluster will refuse it. Bundle again with --repo URL, or add it to a copy of that file.',
    );
  }
  if (revision >= 2) refuseFolderInSource(plan.components);
  const steps = stepsOf(plan.components, [parent, 'charts', 'crds', 'static', 'templates'], warn);
  const keyOf = (component: PlannedComponent): string => valuesKey(component, plan.components);
  const dynamic = Object.fromEntries(
    plan.components.filter(hasDynamicValues).map((each) => [keyOf(each), each.dynamicValues]),
  );
  const helm = { parameters: [{ name: 'repoURL', value: '$ARGOCD_APP_SOURCE_REPO_URL' }] };
  return [
    ...commonFiles(plan, steps, { parent, valuesPath, sections: chartSections(dynamic) }, revision),
    yamlFile('app-of-apps.yaml', parentApplication(parent, git, { helm }, revision)),
    yamlFile('Chart.yaml', {
      apiVersion: 'v2',
      name: parent,
      description: 'The Argo CD Applications that deploy recipe.yaml',
      version: '1.0.0',
    }),
    yamlFile('values.yaml', { repoURL: git.url ?? '', ...dynamic }),
    ...steps.map((step, wave) => {
      const values = { file: valuesPath(step.component.name), inline: '{{values}}' };
      const application = childApplication(step, wave, { ...git, url: '{{repoURL}}' }, values);
      return withActions(yamlFile(`templates/${step.name}.yaml`, application), keyOf(step.component));
    }),
  ];
});

/** An alias comes from the registry unchecked, so one that is odd or ambiguous gives way to the name. */
function valuesKey({ name, overrideKey }: PlannedComponent, all: PlannedComponent[]): string {
  const rivals = all.filter((other) => other.name !== name).flatMap((each) => [each.name, each.overrideKey]);
  return /^[\w-]+$/.test(overrideKey) && !['repoURL', ...rivals].includes(overrideKey) ? overrideKey : name;
}

/** Turns our two marks into template actions. No other field of an Application can hold a brace. */
function withActions(file: BundleFile, key: string): BundleFile {
  const content = file.content
    .replace(
      /["']\{\{repoURL\}\}["']/g,
      '{{ required "Set repoURL to the Git repository of this bundle." .Values.repoURL | quote }}',
    )
    .replace(/["']\{\{values\}\}["']/, `{{ index .Values "${key}" | default dict | toJson | quote }}`);
  return { ...file, content };
}
