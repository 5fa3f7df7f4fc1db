import { invalid } from '../../core/errors.ts';
import { refuseFolderInSource } from '../gitops/repository.ts';
import type { Step } from '../gitops/steps.ts';
import type { Warn } from '../options.ts';
import type { Plan } from '../plan.ts';

/** Flux labels what it applies with its Kustomization's name, and a label holds 63 characters. */
const maxStepName = 63 - 'aicr-'.length;

/** Finds what Flux's CRDs accept and its controllers then fail on. */
export function checkForFlux({ git, components }: Plan, steps: Step[], warn: Warn): void {
  refuseFolderInSource(components);
  if (git?.url) checkRevision('--repo-revision', git.revision, warn);
  for (const { name, component, source } of steps) {
    if (name.length > maxStepName) {
      throw invalid(`the step ${name} has too long a name for Flux`, {
        remedy: `Shorten the name of ${component.name} to ${component.name.length - name.length + maxStepName} characters.`,
      });
    }
    if (source.type === 'Helm' && /[A-Z_]/.test(source.chart)) {
      throw invalid(
        `Flux cannot fetch the chart ${source.chart}, whose name has a capital or an underscore`,
        {
          remedy: 'Publish it under another name, or use another deployer.',
        },
      );
    }
    if (source.type === 'Kustomize' && source.tag) checkRevision(`the tag of ${name}`, source.tag, warn);
  }
}

function checkRevision(subject: string, revision: string, warn: Warn): void {
  if (revision === 'HEAD') {
    throw invalid(`${subject} is HEAD, and Flux cannot follow a default branch`, {
      remedy: 'Name the branch, such as main.',
    });
  }
  if (/^[\da-f]{7,39}$/.test(revision)) {
    warn(`Flux takes ${subject}, ${revision}, for a branch. If it is a commit, give all 40 digits.`);
  }
}
