import { ownLabels } from '../gang/config-map.ts';
import { configMapPrefix } from '../gang/identity.ts';
import type { Selector } from './registration.ts';
import { labelsOf, type Target } from './target.ts';

/** JSON's strings and lists are also CEL's. */
const literal = (value: string | readonly string[]): string => JSON.stringify(value);

/** RBAC cannot hold a right to a prefix or a label, so this policy confines the account's writes. */
export function writePolicy(target: Target, account: string, namespaces: Selector): object[] {
  const apiVersion = 'admissionregistration.k8s.io/v1';
  const metadata = { name: `${target.name}.${target.namespace}`, labels: labelsOf(target) };
  const user = `system:serviceaccount:${target.namespace}:${account}`;
  const isOurs = (object: string): string =>
    `${object} == null || (${object}.metadata.name.startsWith(${literal(configMapPrefix)}) && ${matches(object, { matchLabels: ownLabels })})`;
  const rule = {
    apiGroups: [''],
    apiVersions: ['v1'],
    operations: ['CREATE', 'UPDATE', 'DELETE'],
    resources: ['configmaps'],
  };
  const spec = {
    failurePolicy: 'Fail',
    matchConstraints: { resourceRules: [rule] },
    matchConditions: [
      { name: 'by-the-webhook', expression: `request.userInfo.username == ${literal(user)}` },
    ],
    validations: [
      ...['object', 'oldObject'].map((object) => ({
        expression: isOurs(object),
        message: "the preflight webhook may write only its own gangs' ConfigMaps",
        reason: 'Forbidden',
      })),
      {
        // A namespace that opts out still has its gangs completed and cleaned up.
        expression: `request.operation != "CREATE" || (${matches('namespaceObject', namespaces)})`,
        message: 'the preflight webhook may create ConfigMaps only in the namespaces that it serves',
        reason: 'Forbidden',
      },
    ],
  };
  return [
    { apiVersion, kind: 'ValidatingAdmissionPolicy', metadata, spec },
    {
      apiVersion,
      kind: 'ValidatingAdmissionPolicyBinding',
      metadata,
      spec: { policyName: metadata.name, validationActions: ['Deny'] },
    },
  ];
}

/** A label selector as CEL. */
function matches(object: string, { matchLabels, matchExpressions = [] }: Selector): string {
  const labels = `${object}.metadata.labels`;
  const has = (key: string): string => `${literal(key)} in ${labels}`;
  const among = (key: string, values: readonly string[]): string =>
    `${has(key)} && ${labels}[${literal(key)}] in ${literal(values)}`;
  return [
    `has(${labels})`,
    ...Object.entries(matchLabels ?? {}).flatMap(([key, value]) =>
      typeof value === 'string' ? among(key, [value]) : [],
    ),
    ...matchExpressions.map(({ key, operator, values = [] }) => {
      const test = operator === 'In' || operator === 'NotIn' ? among(key, values) : has(key);
      return operator === 'In' || operator === 'Exists' ? test : `!(${test})`;
    }),
  ].join(' && ');
}
