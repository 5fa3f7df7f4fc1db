import { invalid } from '../../core/errors.ts';
import { toYaml } from '../../documents/serialize.ts';
import { rbacManifests } from '../../rbac/manifests.ts';
import { gangRights } from '../gang/rights.ts';
import type { PreflightConfig } from '../values/config.ts';
import { certificatesFor } from './certificates.ts';
import { deployment, portName, valuesKey } from './deployment.ts';
import { registration, servedNamespaces, servicePortOf } from './registration.ts';
import { labelsOf, metadataOf, type Target } from './target.ts';
import { writePolicy } from './write-policy.ts';

/** The objects that run the webhook, in the order to apply them. The namespace is not among them. */
export function webhookManifests(
  config: PreflightConfig,
  { namespace, image }: Omit<Target, 'name'>,
): object[] {
  const values = config.values.preflight;
  const name = [values.fullnameOverride, values.nameOverride].find(Boolean) ?? 'aicr-preflight';
  // It names a Service, and with "-ca" is a certificate's common name.
  if (!/^[a-z].{0,57}$/.test(name)) {
    throw invalid(`"${name}" cannot name the webhook`, {
      remedy: 'Start it with a letter, and use at most 58 characters.',
    });
  }
  const target = { name, namespace, image };
  const account = [values.serviceAccount?.name].find(Boolean) ?? name;
  const rights = config.gangCoordination.enabled ? gangRights(config.gangDiscovery) : [];
  const [, ...roles] = rbacManifests(rights, { name: account, namespace });
  const certificates = certificatesFor(target, values.webhook);
  const valuesText = toYaml(config.values);
  const metadata = metadataOf(target);
  const selector = { matchLabels: labelsOf(target) };

  const serviceAccount = {
    apiVersion: 'v1',
    kind: 'ServiceAccount',
    metadata: { ...metadataOf(target, account), annotations: values.serviceAccount?.annotations },
  };
  // The API server has no address or label that a policy could name on every cluster.
  const networkPolicy = {
    apiVersion: 'networking.k8s.io/v1',
    kind: 'NetworkPolicy',
    metadata,
    spec: { podSelector: selector, policyTypes: ['Ingress'], ingress: [{ ports: [{ port: portName }] }] },
  };
  return [
    ...(values.serviceAccount?.create === false ? [] : [serviceAccount]),
    ...(rights.length ? writePolicy(target, account, servedNamespaces(target, values)) : []),
    ...roles,
    { apiVersion: 'v1', kind: 'ConfigMap', metadata, data: { [valuesKey]: valuesText } },
    ...certificates.objects,
    deployment(target, config, account, valuesText),
    { apiVersion: 'policy/v1', kind: 'PodDisruptionBudget', metadata, spec: { maxUnavailable: 1, selector } },
    {
      apiVersion: 'v1',
      kind: 'Service',
      metadata: { ...metadata, annotations: certificates.serviceAnnotations },
      spec: {
        type: values.service?.type,
        selector: selector.matchLabels,
        ports: [{ name: portName, port: servicePortOf(values), targetPort: portName }],
      },
    },
    ...(values.networkPolicy?.enabled ? [networkPolicy] : []),
    registration(target, values, certificates.registrationAnnotations),
  ];
}
