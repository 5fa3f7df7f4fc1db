import { createHash } from 'node:crypto';
import { withoutUnset } from '../../documents/value.ts';
import type { PreflightConfig } from '../values/config.ts';
import { defaults, restricted } from '../values/defaults.ts';
import type { ChartValues } from '../values/schema.ts';
import { labelsOf, metadataOf, secretNameOf, type Target } from './target.ts';

export const valuesKey = 'values.yaml';
export const portName = 'https';

const valuesFolder = '/etc/aicr/values';
const tlsFolder = '/etc/aicr/tls';

export function deployment(
  target: Target,
  config: PreflightConfig,
  account: string,
  valuesText: string,
): object {
  const { global, preflight: values } = config.values;
  const labels = labelsOf(target);
  const checksum = createHash('sha256').update(valuesText).digest('hex');
  const spreadBy = { maxSkew: 1, topologyKey: 'kubernetes.io/hostname', whenUnsatisfiable: 'ScheduleAnyway' };
  const tolerations = [values.tolerations, global.systemNodeTolerations].find((list) => list?.length);
  return {
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: metadataOf(target),
    spec: {
      replicas: values.replicaCount ?? 2,
      selector: { matchLabels: labels },
      strategy: { rollingUpdate: { maxUnavailable: 0, maxSurge: 1 } },
      template: {
        // The values are read at start, so a change must replace the pods.
        metadata: { labels, annotations: { ...values.podAnnotations, 'checksum/values': checksum } },
        spec: {
          serviceAccountName: account,
          automountServiceAccountToken: config.gangCoordination.enabled,
          imagePullSecrets: config.imagePullSecrets.length ? config.imagePullSecrets : undefined,
          priorityClassName: values.priorityClassName,
          nodeSelector: { 'kubernetes.io/os': 'linux', ...global.systemNodeSelector, ...values.nodeSelector },
          // Some clusters have only GPU nodes.
          tolerations: tolerations ?? [{ key: 'nvidia.com/gpu', operator: 'Exists', effect: 'NoSchedule' }],
          affinity: values.affinity,
          topologySpreadConstraints: [{ ...spreadBy, labelSelector: { matchLabels: labels } }],
          // On SIGTERM it turns unready, serves on until the Service has noticed, and finishes its reviews.
          terminationGracePeriodSeconds: 45,
          containers: [container(target, values)],
          volumes: [
            { name: 'values', configMap: { name: target.name } },
            { name: 'tls', secret: { secretName: secretNameOf(target) } },
          ],
        },
      },
    },
  };
}

function container({ image }: Target, values: ChartValues): object {
  const port = values.webhook?.port ?? defaults.webhookPort;
  const probe = (path: string, periodSeconds: number, given: ChartValues['livenessProbe']): object => ({
    periodSeconds,
    timeoutSeconds: 3,
    ...withoutUnset(given),
    httpGet: { scheme: 'HTTPS', path: given?.httpGet?.path ?? path, port: portName },
  });
  return {
    name: 'webhook',
    image,
    imagePullPolicy: values.image?.pullPolicy,
    command: ['aicr', 'preflight', 'webhook'],
    args: [
      `--values=${valuesFolder}/${valuesKey}`,
      `--port=${port}`,
      `--tls-cert-file=${tlsFolder}/tls.crt`,
      `--tls-key-file=${tlsFolder}/tls.key`,
      `--image=${image}`,
    ],
    ports: [{ name: portName, containerPort: port }],
    livenessProbe: probe('/healthz', 10, values.livenessProbe),
    readinessProbe: probe('/readyz', 5, values.readinessProbe),
    terminationMessagePolicy: 'FallbackToLogsOnError',
    resources: values.resources ?? { requests: { cpu: '250m', memory: '256Mi' }, limits: { memory: '1Gi' } },
    securityContext: { ...restricted, ...withoutUnset(values.securityContext) },
    volumeMounts: [
      { name: 'values', mountPath: valuesFolder, readOnly: true },
      { name: 'tls', mountPath: tlsFolder, readOnly: true },
    ],
  };
}
