import { charts, textAt } from '../../advice/components.ts';
import type { Check } from '../check.ts';
import { listRight } from './api-rights.ts';
import { nodeRights } from './component-health.ts';
import { findOperators, operatorNamespace, withoutOperator } from './operator.ts';
import { judgeWorkloads, workloadRights, type Workload } from './workload-health.ts';

export const gpuOperatorHealth: Check = {
  timeoutMs: 120_000,
  rights(plan) {
    const namespace = operatorNamespace(plan);
    if (!namespace) return [];
    const own = workloadRights(namespace, ['Deployment', 'DaemonSet']);
    return [...own, listRight('nvidia.com', ['clusterpolicies']), ...nodeRights];
  },
  async run(context) {
    const namespace = operatorNamespace(context);
    if (!namespace) return withoutOperator;
    const operators = await findOperators(context, namespace);
    const workloads = operators.map(({ name }): Workload => ({ kind: 'Deployment', namespace, name }));
    const values = context.values.get(context.component(charts.operator)?.name ?? charts.operator) ?? {};
    if (textAt(values, 'dcgmExporter.enabled') !== 'false')
      workloads.push({ kind: 'DaemonSet', namespace, name: 'nvidia-dcgm-exporter' });
    return judgeWorkloads({ ...context, cluster: context.recent }, workloads, [
      { kind: { group: 'nvidia.com', kind: 'ClusterPolicy' } },
    ]);
  },
};
