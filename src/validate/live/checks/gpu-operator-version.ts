import type { KubeObject } from '../../../health/analyzer.ts';
import { fieldsOf } from '../../../health/analyzers/fields.ts';
import { objectName } from '../../../health/object.ts';
import { evaluate, parseExpression } from '../../../recipe/constraints/expression.ts';
import type { Check, CheckResult } from '../check.ts';
import { listRight } from './api-rights.ts';
import { findOperators, operatorNamespace, withoutOperator } from './operator.ts';

export const gpuOperatorVersion: Check = {
  timeoutMs: 120_000,
  rights(plan) {
    const namespace = operatorNamespace(plan);
    return namespace ? [listRight('apps', ['deployments'], namespace)] : [];
  },
  async run(context) {
    const namespace = operatorNamespace(context);
    const constraint = context.constraint('Deployment.gpu-operator.version');
    const expected = constraint?.value;
    if (!namespace) return constraint ? unjudged(constraint.value) : withoutOperator;
    const versions: string[] = [];
    for (const operator of await findOperators(context, namespace)) {
      const [source, text] = Object.entries(versionsOf(operator)).find(([, version]) => version) ?? [];
      if (!source || !text) {
        return {
          status: 'failed',
          message: `Nothing on ${objectName(operator)} tells the GPU Operator's version.`,
          expected,
          remedy: 'Run an image whose tag is a version, or set the label app.kubernetes.io/version.',
        };
      }
      const found = text.replace(/^(?=\d)/, 'v');
      context.evidence(`${objectName(operator)}: ${found}, from its ${source}`);
      const isMet = expected === undefined || meets(expected, found);
      if (!isMet) {
        return {
          status: 'failed',
          message: `The GPU Operator is ${found}, which ${isMet === false ? 'does not meet' : 'cannot be compared with'} ${expected}.`,
          expected,
          found,
          remedy: constraint?.remediation ?? "Install the recipe's version of the GPU Operator.",
        };
      }
      versions.push(found);
    }
    const found = versions.join(', ');
    const verdict = expected === undefined ? 'and the recipe sets no constraint' : `which meets ${expected}`;
    return { status: 'passed', message: `The GPU Operator is ${found}, ${verdict}.`, expected, found };
  },
};

function unjudged(expected: string): CheckResult {
  return {
    status: 'failed',
    message: `The recipe asks for a GPU Operator of version ${expected}, but enables none.`,
    expected,
    remedy: 'Enable the component, remove the constraint, or give --skip-check gpu-operator-version.',
  };
}

/** A bare value is compared as text, so the `v` is written as the constraint writes it. */
function meets(expected: string, found: string): boolean | undefined {
  return evaluate(parseExpression(expected), /^\s*\d/.test(expected) ? found.replace(/^v/, '') : found);
}

/** The image comes first: it is what runs, and changing it leaves the labels as they were. */
function versionsOf({ raw, labels }: KubeObject): Record<string, string | undefined> {
  const fields = fieldsOf(raw);
  const tags = fields
    .list('spec.template.spec.containers')
    .map(
      (container) =>
        /(?:^|\/)gpu-operator:(v?\d+\.\d+\.\d+)(?:$|[-@])/.exec(container.text('image') ?? '')?.[1],
    );
  return {
    image: tags.find(Boolean),
    label: labels['app.kubernetes.io/version'],
    annotation: fields.text(['metadata', 'annotations', 'nvidia.com/gpu-operator-version']),
  };
}
