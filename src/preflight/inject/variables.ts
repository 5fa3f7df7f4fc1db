import type { PreflightConfig, Template } from '../values/config.ts';
import type { Mount, PodSpec, Variable } from './pod.ts';

const fromField = (name: string, fieldPath: string): Variable => ({
  name,
  valueFrom: { fieldRef: { fieldPath } },
});

export function injectedVariables(config: PreflightConfig, gangId: string | undefined): Variable[] {
  const { connectorSocket, processingStrategy, gangCoordination } = config;
  const common = [
    fromField('NODE_NAME', 'spec.nodeName'),
    ...(connectorSocket ? [{ name: 'PLATFORM_CONNECTOR_SOCKET', value: connectorSocket }] : []),
    { name: 'PROCESSING_STRATEGY', value: processingStrategy },
  ];
  if (gangId === undefined) return common;
  return [
    ...common,
    // The kubelet would expand a "$(NAME)" in the name of a group.
    { name: 'GANG_ID', value: gangId.split('$').join('$$') },
    { name: 'GANG_CONFIG_DIR', value: gangCoordination.configMapMountPath },
    { name: 'GANG_TIMEOUT_SECONDS', value: String(gangCoordination.timeoutSeconds) },
    { name: 'MASTER_PORT', value: String(gangCoordination.masterPort) },
    fromField('POD_NAME', 'metadata.name'),
    fromField('POD_IP', 'status.podIP'),
  ];
}

/** The first source to define a name wins: the template, the injected variables, then each container. */
export function variablesFor(
  { env: own = [] }: Template,
  injected: readonly Variable[],
  inherited: readonly Variable[][],
): Variable[] {
  const variables: Variable[] = [];
  for (const source of [own, injected, ...inherited]) {
    const taken = new Set(variables.map(({ name }) => name));
    // Within one source a name may come twice, the second building on the first.
    variables.push(...source.filter(({ name }) => !taken.has(name)));
  }
  return variables;
}

/** For each container, the variables that match, with those that they or the mounts refer to as `$(NAME)`. */
export function inheritedVariables(
  spec: PodSpec,
  patterns: readonly RegExp[],
  mounts: readonly Mount[],
): Variable[][] {
  return spec.containers.map(({ env }) => {
    const needed = new Set(mounts.flatMap(({ subPathExpr }) => referencesIn(subPathExpr)));
    const kept: Variable[] = [];
    // A reference reaches only earlier variables, so one pass from the end finds them all.
    for (const variable of [...env].reverse()) {
      if (!needed.has(variable.name) && !patterns.some((pattern) => pattern.test(variable.name))) continue;
      for (const reference of referencesIn(variable.value)) needed.add(reference);
      kept.push(variable);
    }
    return kept.reverse();
  });
}

function referencesIn(text = ''): string[] {
  return [...text.matchAll(/\$\$|\$\(([^()]+)\)/g)].flatMap(([, name]) => name ?? []);
}
