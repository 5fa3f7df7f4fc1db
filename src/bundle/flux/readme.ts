import { codeSpan } from '../../report/markdown-text.ts';
import { commitInstruction, remoteSection, stepsSection } from '../gitops/readme.ts';
import { locationOf } from '../gitops/repository.ts';
import type { Step } from '../gitops/steps.ts';
import { command } from '../helm/commands.ts';
import { hasDynamicValues, type Plan } from '../plan.ts';
import {
  constraintsSection,
  origin,
  page,
  section,
  shell,
  table,
  verifyCommand,
  warningsSection,
} from '../readme-parts.ts';
import { clusterValuesName } from './release.ts';
import { fluxUrl } from './sources.ts';

export function fluxReadme(plan: Plan, steps: Step[]): string {
  const git = locationOf(plan);
  const hasRemotes = plan.components.some(({ remoteManifests }) => remoteManifests.length);
  const names = ['stack', ...steps.map(({ name }) => name).reverse(), 'namespaces'];
  return page('Flux bundle', [
    origin(plan.recipe),
    ...warningsSection(plan.warnings),
    ...stepsSection(plan, steps, (name) => `${name}/values.yaml`),
    'Each step is the Kustomization `aicr-<step>` in [steps.yaml](steps.yaml), and depends on the one before. [Missing namespaces](namespaces/namespaces.yaml) are created first.',
    ...remoteSection(plan, 'Flux'),
    ...constraintsSection(plan.recipe, 'Flux does not.'),
    '## Deploy',
    `You need Flux 2.7 or later in the namespace \`flux-system\`, with its default rights${hasRemotes ? ' and without `--no-remote-bases`' : ''}.`,
    commitInstruction(git, 'the repository that Flux was bootstrapped from'),
    shell(
      verifyCommand,
      ...keyCommands(plan),
      `kubectl apply ${git.url ? '--filename sources/aicr-stack.yaml ' : ''}--filename sync.yaml`,
      'flux get kustomizations --watch',
    ),
    'Leave out `kubectl apply` if Flux already syncs a folder that holds this one.',
    ...(git.url && !fluxUrl(git.url).startsWith('ssh:') ? privateRepository(git.url) : []),
    ...dynamicSection(plan),
    '## Remove',
    'A step that leaves the bundle is deleted with its objects, and a chart is uninstalled with all that Helm deletes, **CRDs among its templates included**. Namespaces stay, as do the CRDs, volumes and claims of manifests and kustomizations. Deleting `aicr-stack` removes nothing else. To remove every step:',
    shell(...names.map((name) => `kubectl delete kustomization --namespace flux-system aicr-${name}`)),
  ]);
}

/** Each source that is reached by SSH reads a Secret of its own name. */
function keyCommands({ git, components }: Plan): string[] {
  const repositories = [
    ...(git?.url ? [{ name: 'stack', url: git.url }] : []),
    ...components.flatMap(({ name, source }) =>
      source?.type === 'Kustomize' ? { name, url: source.repository } : [],
    ),
  ];
  return repositories
    .filter(({ url }) => fluxUrl(url).startsWith('ssh:'))
    .map(({ name, url }) => `${createSecret(name, url)}   # add the key it prints to the repository`);
}

function privateRepository(url: string): string[] {
  return [
    'If the repository is private, also run these. Flux keeps a field that has this manager.',
    shell(
      `${createSecret('stack', url)} --username git --password "$TOKEN"`,
      'kubectl patch gitrepository aicr-stack --namespace flux-system --field-manager flux-client-side-apply \\',
      `  --type merge --patch '{"spec":{"secretRef":{"name":"aicr-stack"}}}'`,
    ),
  ];
}

function createSecret(name: string, url: string): string {
  return command('flux', 'create', 'secret', 'git', `aicr-${name}`, '--url', fluxUrl(url));
}

function dynamicSection({ components }: Plan): string[] {
  const rows = components
    .filter(hasDynamicValues)
    .map(({ name }) => [`[${name}](${name}/configmap-values.yaml)`, codeSpan(clusterValuesName(name))]);
  return section(
    'Values for one cluster',
    rows.length
      ? `Check these defaults: a value that the recipe does not set is empty. To override them, create the ConfigMap in \`flux-system\`, with the key \`values.yaml\`. Flux does not overwrite it.\n\n${table(['Defaults', 'ConfigMap'], rows)}`
      : '',
  );
}
