import { checkHealth } from '../../../health/check.ts';
import { enabledComponents, isOfRelease, unmarkedOf, type Component } from '../../../health/components.ts';
import type { Right } from '../../../rbac/rights.ts';
import { counted } from '../../../report/phrases.ts';
import type { CheckContext, CheckPlan, CheckResult } from '../check.ts';
import { listRight, pluralOf } from './api-rights.ts';
import { healthResult, workloadRights } from './workload-health.ts';

/** A ClusterPolicy or a Skyhook is not done while one of its nodes is changing. */
export const nodeRights = [listRight('', ['nodes']), listRight('resource.k8s.io', ['resourceslices'])];

const coreKinds = ['Service', 'ConfigMap', 'Secret', 'PersistentVolumeClaim', 'ServiceAccount', 'Pod'];

export function componentRights({ recipe }: CheckPlan): Right[] {
  return enabledComponents(recipe).flatMap(({ ref, namespace }) => {
    const own = ref.name.endsWith('-crds')
      ? [listRight('apiextensions.k8s.io', ['customresourcedefinitions'])]
      : workloadRights(namespace);
    const custom = unmarkedOf(ref)
      .filter(({ group }) => group !== 'apps')
      .flatMap((kind) => [listRight(kind.group, [pluralOf(kind)]), ...nodeRights]);
    // A NicClusterPolicy does not say in which namespace its DaemonSets are.
    const operands = ref.name === 'network-operator' ? [listRight('apps', ['daemonsets'])] : [];
    const expected = (ref.expectedResources ?? []).flatMap(({ kind, name, namespace: its = namespace }) => {
      if (!coreKinds.includes(kind)) return workloadRights(its);
      const rule = { ...listRight('', [pluralOf({ kind })]).rule, resourceNames: [name] };
      return [{ namespace: its, rule }, ...(kind === 'Service' ? workloadRights(its, []).slice(1) : [])];
    });
    return [...own, ...custom, ...operands, ...expected];
  });
}

/** Every enabled component's workloads, and its `expectedResources`. */
export async function judgeAllComponents(
  context: CheckContext,
  components: Component[],
): Promise<CheckResult> {
  const health = await checkHealth(context.recent, { components, signal: context.signal });
  // Charts ship DaemonSets for nodes that a cluster may lack, such as Windows, so those only warn.
  const mustRun = components.flatMap(({ ref }, at) =>
    (health.trees[at]?.subobjects ?? [])
      .map(({ object }) => object)
      .filter(
        (object) =>
          (object.kind !== 'DaemonSet' && isOfRelease(object, ref.name)) ||
          ref.expectedResources?.some(({ kind, name }) => kind === object.kind && name === object.name),
      ),
  );
  const healthy = `All is healthy in ${counted(components.length, 'component')}.`;
  return healthResult(context, health, { healthy, mustRun });
}
