import satisfies from 'semver/functions/satisfies.js';
import valid from 'semver/functions/valid.js';
import { enabledComponents, type Component } from '../../../health/components.ts';
import type { Recipe } from '../../../recipe/recipe.ts';
import { counted, listSome } from '../../../report/phrases.ts';
import type { Check } from '../check.ts';
import { listRight } from './api-rights.ts';
import { hasOnlyCrds, installedChart, type Installed } from './installed-chart.ts';

const chartsOf = (recipe: Recipe): Component[] =>
  enabledComponents(recipe).filter(({ ref }) => ref.type === 'Helm' && ref.source);

export const helmReleaseVersions: Check = {
  timeoutMs: 120_000,
  rights: ({ recipe }) =>
    chartsOf(recipe).flatMap((component) => [
      listRight('apps', ['deployments', 'statefulsets', 'daemonsets'], component.namespace),
      ...(hasOnlyCrds(component) ? [listRight('apiextensions.k8s.io', ['customresourcedefinitions'])] : []),
    ]),
  async run(context) {
    const components = chartsOf(context.recipe);
    if (!components.length) return { status: 'skipped', message: 'The recipe has no Helm chart.' };
    const results = await Promise.all(
      components.map(async (component) => {
        const installed = await installedChart(context, component);
        return { installed, wanted: component.ref.version, ...judge(component, installed) };
      }),
    );
    for (const { line } of results) context.evidence(line);
    // A version that is known to be wrong is told before one that is not known.
    const failures = results
      .filter(({ isMet, installed }) => !isMet && !installed.isUnversioned)
      .sort((a, b) => b.installed.versions.length - a.installed.versions.length);
    const [first] = failures;
    if (!first) {
      const unseen = results.filter(({ isMet }) => !isMet).map(({ line }) => line);
      const message = `The recipe's version is installed for ${counted(results.length - unseen.length, 'chart')}.`;
      if (!unseen.length) return { status: 'passed', message };
      const remedy =
        "To judge that too, let the account list that namespace's Secrets or Argo CD's Applications.";
      return { status: 'warning', message: `${listSome(unseen, 3)}. ${message}`, remedy };
    }
    return {
      status: 'failed',
      message: `${listSome(
        failures.map(({ line }) => line),
        3,
      )}.`,
      expected: first.wanted,
      found: first.installed.versions.join(', ') || undefined,
      remedy: first.installed.versions.length
        ? "Deploy the recipe's bundle, or put the installed version in the recipe."
        : "Deploy the recipe's bundle. If it is deployed and the chart labels nothing, let the account list that namespace's Secrets or Argo CD's Applications, or give --skip-check helm-release-versions.",
    };
  },
};

function judge({ ref }: Component, { versions, source }: Installed): { isMet: boolean; line: string } {
  if (!versions.length) return { isMet: false, line: `${ref.name} ${source}` };
  const isMet = versions.every((version) => isWanted(version, ref.version));
  const wanted = isMet ? '' : `, but the recipe has ${ref.version ?? ''}`;
  return { isMet, line: `${ref.name} is ${versions.join(' and ')} by ${source}${wanted}` };
}

/** As Helm reads `--version`: one version, a range, or none for any. */
function isWanted(found: string, wanted: string | undefined): boolean {
  if (!wanted || found.replace(/^v/, '') === wanted.replace(/^v/, '')) return true;
  return !(valid(wanted) && wanted.includes('+')) && satisfies(found, wanted);
}
