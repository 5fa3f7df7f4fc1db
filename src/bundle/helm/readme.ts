import { codeSpan } from '../../report/markdown-text.ts';
import type { Stage } from '../objects.ts';
import { hasDynamicValues, type Plan, type PlannedComponent } from '../plan.ts';
import {
  constraintsSection,
  optionalCode,
  origin,
  page,
  section,
  shell,
  table,
  verifyCommand,
  warningsSection,
} from '../readme-parts.ts';
import { chartArguments, command, kustomizationUrl } from './commands.ts';

export function bundleReadme({ recipe, components, warnings }: Plan): string {
  const rows = components.map(({ name, namespace, source, dependencies }, index) => [
    String(index + 1),
    `[${name}](${name}/README.md)`,
    optionalCode(source?.type === 'Helm' ? source.version : source?.tag),
    codeSpan(namespace),
    source ? codeSpan(source.repository) : 'manifests only',
    dependencies.join(', '),
  ]);
  return page('Deployment bundle', [
    origin(recipe),
    ...warningsSection(warnings),
    '## Components, in order',
    table(['#', 'Component', 'Version', 'Namespace', 'Source', 'Needs'], rows),
    ...constraintsSection(recipe, 'The scripts do not.'),
    '## Deploy',
    'You need bash, kubectl, Helm 3.13 or later, curl if a component fetches a manifest, and git if one is built with Kustomize.',
    shell(
      verifyCommand,
      './deploy.sh --dry-run        # print the commands',
      './deploy.sh --context NAME   # install or upgrade; an intact release is left alone',
    ),
    ...clusterValuesSection(components.filter(hasDynamicValues)),
    '## Remove',
    shell('./undeploy.sh --context NAME'),
    'This removes only what `deploy.sh` created. It keeps a namespace that still holds anything else, and says what. `--delete-pvcs` deletes the claims that the bundle used. `--help` lists the options of each script.',
  ]);
}

function clusterValuesSection(components: PlannedComponent[]): string[] {
  if (components.length === 0) return [];
  return [
    '## Values for each cluster',
    'Each `cluster-values.yaml` holds defaults for the values that differ between clusters. Editing it would break the checksums, so edit a copy outside the bundle:',
    shell(
      'mkdir -p ../my-cluster',
      ...components.map(({ name }) => `cp ${name}/cluster-values.yaml ../my-cluster/${name}.yaml`),
      './deploy.sh --context NAME --values-dir ../my-cluster',
    ),
    'Give `--values-dir` on every run: without it the defaults return.',
  ];
}

export function componentReadme(component: PlannedComponent): string {
  const { name, namespace, source, dependencies, remoteManifests } = component;
  const valuesFiles = ['values.yaml', ...(hasDynamicValues(component) ? ['cluster-values.yaml'] : [])];
  const valuesLinks = valuesFiles.map((file) => `[${file}](${file})`).join(', then ');
  const steps = [
    ...remoteManifests.map(
      ({ url, sha256 }) =>
        `Fetch and apply ${codeSpan(url)}, ${sha256 ? `if its SHA-256 is ${codeSpan(sha256)}` : 'with no check of its content'}.`,
    ),
    ...manifestSteps(component, 'before'),
    ...(source?.type === 'Kustomize' ? [`Build and apply ${codeSpan(kustomizationUrl(source))}.`] : []),
    ...(source?.type === 'Helm' ? [`Install the chart ${codeSpan(source.chart)} with ${valuesLinks}.`] : []),
    ...manifestSteps(component, 'after'),
  ];
  const needs = dependencies.map((needed) => `[${needed}](../${needed}/README.md)`).join(', ');
  const byHand =
    source?.type === 'Helm' &&
    command('helm', 'upgrade', '--install', name, ...chartArguments(source), '--namespace', namespace);
  return page(name, [
    `Goes into the namespace ${codeSpan(namespace)}${needs && `, after ${needs}`}.`,
    steps.map((step, index) => `${index + 1}. ${step}`).join('\n') ||
      'With these values it has nothing to apply.',
    shell('./scripts/install.sh     # install or upgrade', './scripts/uninstall.sh   # remove'),
    ...section(
      'The chart alone, by hand',
      byHand ? shell(`${byHand} --create-namespace --values ${valuesFiles.join()}`) : '',
    ),
  ]);
}

function manifestSteps({ manifests }: PlannedComponent, stage: Stage): string[] {
  return manifests
    .filter((manifest) => manifest.stage === stage)
    .map(({ fileName, objects }) => {
      const contents = objects.map(({ kind, name }) => `${kind} ${codeSpan(name)}`).join(', ');
      return `Apply [${codeSpan(fileName)}](manifests/${fileName}): ${contents}.`;
    });
}
