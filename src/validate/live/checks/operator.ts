import { AicrError } from '../../../core/errors.ts';
import type { KubeObject } from '../../../health/analyzer.ts';
import { charts } from '../../advice/components.ts';
import type { CheckContext, CheckPlan, CheckResult } from '../check.ts';
import { placeOf } from './component-place.ts';
import { listObjects } from './reads.ts';

export const withoutOperator: CheckResult = { status: 'skipped', message: 'The recipe has no GPU Operator.' };

export function operatorNamespace(plan: CheckPlan): string | undefined {
  return placeOf(plan, charts.operator);
}

export async function findOperators(context: CheckContext, namespace: string): Promise<KubeObject[]> {
  const type = { apiVersion: 'apps/v1', kind: 'Deployment', namespace };
  const found = (await listObjects(context.recent, type, { signal: context.signal })).filter(
    ({ name, labels }) =>
      [name.replace(/^nvidia-/, ''), labels.app, labels['app.kubernetes.io/component']].includes(
        charts.operator,
      ),
  );
  if (found.length) return found;
  throw new AicrError('not-found', `the GPU Operator has no Deployment in the namespace ${namespace}`, {
    remedy: "Deploy the recipe's bundle, or correct the component's namespace in the recipe.",
  });
}
