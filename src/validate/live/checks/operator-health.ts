import type { Check } from '../check.ts';
import { findOperators, operatorNamespace, withoutOperator } from './operator.ts';
import { judgeWorkloads, workloadRights } from './workload-health.ts';

export const operatorHealth: Check = {
  timeoutMs: 120_000,
  rights(plan) {
    const namespace = operatorNamespace(plan);
    return namespace ? workloadRights(namespace, ['Deployment']) : [];
  },
  async run(context) {
    const namespace = operatorNamespace(context);
    if (!namespace) return withoutOperator;
    const operators = await findOperators(context, namespace);
    return judgeWorkloads(
      { ...context, cluster: context.recent },
      operators.map(({ name }) => ({ kind: 'Deployment', namespace, name })),
    );
  },
};
