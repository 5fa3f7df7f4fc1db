import * as v from 'valibot';
import { parseDuration } from '../../core/duration.ts';
import { fields, optional, text, valueMap } from '../../documents/fields.ts';
import { isMap } from '../../documents/value.ts';
import * as kube from './kube-fields.ts';

const { flag, maps, matching, port, texts, wholeNumber, word } = kube;

// Unquoted, the tag 0123 is the number 83, which names another image.
const tag = optional(v.pipe(v.string('a tag in quotes'), v.regex(/^(?:\w[\w.-]*)?(?:@\S+)?$/, 'a tag')));
const image = v.pipe(
  v.unknown(),
  v.transform((given): unknown => (isMap(given) ? given : { repository: given })),
  fields({ repository: word, tag, pullPolicy: kube.pullPolicy }),
);

const checkSchema = fields({
  name: kube.dnsLabel,
  defaultEnabled: flag,
  image: optional(image),
  imagePullPolicy: kube.pullPolicy,
  command: texts,
  args: texts,
  workingDir: optional(text),
  env: optional(v.array(kube.variable)),
  envFrom: maps,
  ports: maps,
  resources: optional(kube.resources),
  securityContext: optional(kube.securityContext),
  volumeMounts: optional(v.array(kube.mount)),
  volumeDevices: maps,
  terminationMessagePath: optional(text),
  terminationMessagePolicy: optional(v.picklist(['File', 'FallbackToLogsOnError'])),
  stdin: flag,
  stdinOnce: flag,
  tty: flag,
  restartPolicy: optional(v.never('absent: a sidecar does not hold the pod back')),
});

const gangDiscovery = fields({
  name: optional(text),
  annotationKeys: optional(v.array(word)),
  labelKeys: optional(v.array(word)),
  podGroupGVR: optional(
    fields({
      group: matching(/^[a-z\d.-]+$/, 'an API group such as scheduling.volcano.sh'),
      version: matching(/^[a-z][a-z\d]*$/, 'a version such as v1beta1, with no group'),
      resource: matching(/^[a-z][a-z\d-]*$/, 'a lower-case plural such as podgroups'),
    }),
  ),
  minCountExpr: optional(text),
});

const hostPathTypes = [
  '',
  'Directory',
  'DirectoryOrCreate',
  'File',
  'FileOrCreate',
  'Socket',
  'CharDevice',
  'BlockDevice',
];
const extraMount = { name: kube.dnsLabel, mountPath: kube.absolutePath, readOnly: flag };

const gangCoordination = fields({
  enabled: flag,
  timeout: optional(
    v.pipe(
      text,
      v.check((timeout) => (parseDuration(timeout) ?? 0) >= 1000, 'a duration of 1s or more, such as 10m'),
    ),
  ),
  masterPort: optional(port),
  configMapMountPath: optional(kube.absolutePath),
  ncclTopoConfigMap: optional(kube.objectNameOrEmpty),
  ncclTopoShape: optional(text),
  extraHostPathMounts: optional(
    v.array(
      fields({
        ...extraMount,
        hostPath: kube.absolutePath,
        hostPathType: optional(v.picklist(hostPathTypes)),
      }),
    ),
  ),
  extraVolumeMounts: optional(v.array(fields(extraMount))),
  mirrorResourceClaims: flag,
});

const probe = optional(
  fields({
    httpGet: optional(
      fields({
        scheme: optional(v.picklist(['HTTPS'])),
        path: optional(v.picklist(['/healthz', '/readyz'])),
        port: optional(text),
      }),
    ),
    initialDelaySeconds: optional(wholeNumber(0, 3600)),
    periodSeconds: optional(wholeNumber(1, 3600)),
    timeoutSeconds: optional(wholeNumber(1, 3600)),
    successThreshold: optional(wholeNumber(1, 100)),
    failureThreshold: optional(wholeNumber(1, 100)),
  }),
);

const strategy = optional(v.picklist(['EXECUTE_REMEDIATION', 'STORE_ONLY']));
const dcgmService = optional(fields({ endpoint: optional(word), port: optional(port) }));
const labels = optional(kube.mapOf(text));
const resourceNames = v.array(matching(/^[^\s/]+\/[^\s/]+$/, 'a resource name such as nvidia.com/gpu'));
const patterns = optional(
  v.array(matching(/^(?:[\w.*?-]|\[\^?(?:\w-\w|[\w.])+\])+$/, 'a name, in which *, ? and [a-z] may stand')),
);

export const chartEntries = {
  initContainers: optional(v.array(checkSchema)),
  initContainerPlacement: optional(v.picklist(['append', 'prepend'])),
  gpuResourceNames: optional(resourceNames),
  networkResourceNames: optional(resourceNames),
  ncclEnvPatterns: patterns,
  volumeMountPatterns: patterns,
  ncclAllreduceExtraEnv: optional(v.array(kube.variable)),
  connectorSocket: optional(text),
  processingStrategy: strategy,
  dcgm: optional(
    fields({ service: dcgmService, diagLevel: optional(wholeNumber(1, 4)), processingStrategy: strategy }),
  ),
  imagePullSecrets: kube.pullSecrets,
  gangDiscovery: optional(gangDiscovery),
  gangCoordination: optional(gangCoordination),

  namespaceSelector: optional(kube.labelSelector),
  objectSelector: optional(kube.labelSelector),
  webhook: optional(
    fields({
      port: optional(port),
      failurePolicy: optional(v.picklist(['Fail', 'Ignore'])),
      timeoutSeconds: optional(wholeNumber(1, 30)),
      certProvider: optional(v.picklist(['cert-manager', 'openshift-service-ca'])),
      createIssuer: flag,
      certIssuer: optional(kube.objectNameOrEmpty),
      caCertificateName: optional(kube.objectNameOrEmpty),
    }),
  ),
  replicaCount: optional(wholeNumber(1, 100)),
  image: optional(fields({ repository: optional(text), tag: optional(text), pullPolicy: kube.pullPolicy })),
  nameOverride: optional(kube.dnsLabelOrEmpty),
  fullnameOverride: optional(kube.dnsLabelOrEmpty),
  serviceAccount: optional(
    fields({ create: flag, name: optional(kube.dnsLabelOrEmpty), annotations: labels }),
  ),
  service: optional(
    fields({
      type: optional(v.picklist(['ClusterIP', 'NodePort', 'LoadBalancer'])),
      port: optional(port),
      targetPort: optional(text),
    }),
  ),
  securityContext: optional(kube.securityContext),
  resources: optional(kube.resources),
  livenessProbe: probe,
  readinessProbe: probe,
  podAnnotations: labels,
  priorityClassName: optional(kube.objectNameOrEmpty),
  nodeSelector: labels,
  tolerations: maps,
  affinity: optional(valueMap),
  networkPolicy: optional(fields({ enabled: flag })),
};

/** The rest of `global` belongs to the other subcharts. */
const globalEntries = {
  preflight: optional(fields({ enabled: flag })),
  image: optional(fields({ tag })),
  dcgm: optional(fields({ service: dcgmService })),
  imagePullSecrets: kube.pullSecrets,
  systemNodeSelector: labels,
  systemNodeTolerations: maps,
};

export const globalSchema = fields(globalEntries);
export const chartSchema = fields(chartEntries);

export type ChartValues = v.InferOutput<typeof chartSchema>;
export type GlobalValues = v.InferOutput<typeof globalSchema>;
export type CheckValues = v.InferOutput<typeof checkSchema>;
