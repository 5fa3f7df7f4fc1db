import { invalid } from '../../core/errors.ts';
import type { Deployer } from '../build.ts';
import { yamlFile } from '../gitops/folders.ts';
import { locationOf, refuseFolderInSource } from '../gitops/repository.ts';
import { stepsOf, type Step } from '../gitops/steps.ts';
import { withOwnWarnings } from '../gitops/warnings.ts';
import { hasDynamicValues } from '../plan.ts';
import { childApplication, parentApplication } from './applications.ts';
import { commonFiles } from './common.ts';

const parent = 'nvidia-stack';
const valuesPath = (name: string): string => `${name}/values.yaml`;

/** An Application for each step, and a parent that syncs them in waves. */
export const argoFiles: Deployer = withOwnWarnings((plan, warn, revision) => {
  if (plan.components.some(hasDynamicValues)) {
    throw invalid('--dynamic does not work with the argocd deployer, whose values are all fixed in Git', {
      remedy: 'Use --deployer argocd-helm, or give the value with --set.',
    });
  }
  const git = locationOf(plan);
  if (!git.url) {
    warn(
      'THIS BUNDLE CANNOT BE DEPLOYED: with no --repo its Applications have no repoURL, and the cluster will refuse them. Bundle again with --repo URL.',
    );
  }
  if (revision >= 2) refuseFolderInSource(plan.components);
  const steps = stepsOf(plan.components, [parent], warn);
  // A `*` also matches slashes, so the exclusion keeps out other bundles further down.
  const directory = { recurse: true, include: '*/argocd/application*.yaml', exclude: '*/*/argocd/*' };
  return [
    ...commonFiles(plan, steps, { parent, valuesPath, sections: [] }, revision),
    yamlFile('app-of-apps.yaml', parentApplication(parent, git, { directory }, revision)),
    ...steps.map((step, wave) =>
      yamlFile(
        applicationPath(step, steps),
        childApplication(step, wave, git, { file: valuesPath(step.component.name) }),
      ),
    ),
  ];
});

/** application.yaml is the step named after the component, or else its last. */
function applicationPath(step: Step, steps: Step[]): string {
  const { name } = step.component;
  const own = steps.filter(({ component }) => component === step.component);
  const main = own.find((each) => each.name === name) ?? own.at(-1);
  return `${name}/argocd/application${step === main ? '' : step.name.slice(name.length)}.yaml`;
}
