import { builtinAnalyzers } from '../../../../src/health/analyzers/index.ts';
import { evaluateObjects } from '../../../../src/health/evaluate.ts';
import { toKubeObject } from '../../../../src/health/object.ts';

const now = Date.parse('2026-01-01T12:00:00Z');
const justNow = '2026-01-01T11:59:00Z';
const longAgo = '2026-01-01T11:00:00Z';

export const flatten = (trees) => trees.flatMap((tree) => [tree, ...flatten(tree.subobjects)]);

/** The tree of the first object. */
export function judge(objects, options = {}) {
  const checked = [objects].flat().map((raw) => toKubeObject(raw));
  const trees = evaluateObjects(checked, { analyzers: builtinAnalyzers, now, ...options });
  return flatten(trees).find(({ object }) => object === checked[0]);
}

export const word = ({ result, progressing }) =>
  progressing ? (result === 'unknown' ? 'pending' : `${result}+progressing`) : result;

/** Each is written `Type=Status/Reason`. */
export const conditions = (...written) => ({
  conditions: written.map((one) => {
    const [type, status, reason] = one.split(/[=/]/);
    return { type, status, ...(reason && { reason }) };
  }),
});

const maker =
  (apiVersion, kind) =>
  (status?, spec = {}, metadata = {}) => ({
    apiVersion,
    kind,
    metadata: { name: 'a', ...metadata },
    spec,
    ...(status && { status }),
  });

const ownedBy = (kind, more = {}) => ({ ownerReferences: [{ kind, name: 'a' }], ...more });
const seen = (make) => (status, spec?, metadata?) =>
  make({ observedGeneration: 1, ...status }, spec, metadata);

export const pod = maker('v1', 'Pod');
export const widget = maker('example.com/v1', 'Widget');
const deployment = seen(maker('apps/v1', 'Deployment'));
const replicaSet = seen(maker('apps/v1', 'ReplicaSet'));
export const daemonSet = seen(maker('apps/v1', 'DaemonSet'));
const statefulSet = seen(maker('apps/v1', 'StatefulSet'));
const job = maker('batch/v1', 'Job');
const service = maker('v1', 'Service');
const ingress = maker('networking.k8s.io/v1', 'Ingress');
const claim = maker('v1', 'PersistentVolumeClaim');
const crd = maker('apiextensions.k8s.io/v1', 'CustomResourceDefinition');
const apiService = maker('apiregistration.k8s.io/v1', 'APIService');
const scaler = maker('autoscaling/v2', 'HorizontalPodAutoscaler');
const bareNode = maker('v1', 'Node');
const policy = maker('nvidia.com/v1', 'ClusterPolicy');
const driver = maker('nvidia.com/v1alpha1', 'NVIDIADriver');
const nic = maker('mellanox.com/v1alpha1', 'NicClusterPolicy');
const skyhook = maker('skyhook.nvidia.com/v1alpha1', 'Skyhook');
const certificate = maker('cert-manager.io/v1', 'Certificate');
const release = maker('helm.toolkit.fluxcd.io/v2', 'HelmRelease');
const route = maker('route.openshift.io/v1', 'Route');
const operator = maker('config.openshift.io/v1', 'ClusterOperator');
const subscription = maker('operators.coreos.com/v1alpha1', 'Subscription');
const plan = maker('operators.coreos.com/v1alpha1', 'InstallPlan');
const version = maker('operators.coreos.com/v1alpha1', 'ClusterServiceVersion');
const observability = maker('observability.open-cluster-management.io/v1beta2', 'MultiClusterObservability');

const application = (health, sync, more = {}) =>
  maker(
    'argoproj.io/v1alpha1',
    'Application',
  )({ health: { status: health }, sync: { status: sync }, ...more });
export const running = (container, metadata?, list = 'containerStatuses') =>
  pod(
    {
      phase: 'Running',
      ...conditions('Ready=False'),
      [list]: [{ name: 'app', image: 'app:1', ...container }],
    },
    {},
    metadata,
  );
export const waiting = (reason, message?) => ({
  state: { waiting: { reason, ...(message && { message }) } },
});
const crashing = (metadata) => running(waiting('CrashLoopBackOff'), metadata);
const readyPod = (metadata?) => pod({ phase: 'Running', ...conditions('Ready=True') }, {}, metadata);
const evicted = (metadata?) => pod({ phase: 'Failed', reason: 'Evicted' }, {}, metadata);
const unscheduled = (reason, lastTransitionTime) =>
  pod({
    phase: 'Pending',
    conditions: [{ type: 'PodScheduled', status: 'False', reason, lastTransitionTime }],
  });

const one = {
  replicas: 1,
  updatedReplicas: 1,
  readyReplicas: 1,
  availableReplicas: 1,
  fullyLabeledReplicas: 1,
};
const two = {
  desiredNumberScheduled: 2,
  currentNumberScheduled: 2,
  numberReady: 2,
  numberAvailable: 2,
  updatedNumberScheduled: 2,
};
const onDelete = { updateStrategy: { type: 'OnDelete' } };
const partition = (at) => ({ updateStrategy: { rollingUpdate: { partition: at } } });
const revisions = { ...one, updatedReplicas: 0, currentRevision: 'r1', updateRevision: 'r2' };

function node({
  labels = {},
  has = [],
  spec = {},
  since = longAgo,
  gpus = [],
  resource = 'gpu',
  annotations = {},
} = {}) {
  const [capacity, allocatable] = gpus.map((count) => ({ [`nvidia.com/${resource}`]: String(count) }));
  const ready = { type: 'Ready', status: 'True', lastTransitionTime: since };
  const named = Object.entries(labels).map(([key, value]) => [
    key.includes('/') ? key : `nvidia.com/${key}`,
    value,
  ]);
  const status = {
    conditions: [ready, ...conditions(...has).conditions],
    ...(capacity && { capacity, allocatable }),
  };
  return bareNode(status, spec, { labels: Object.fromEntries(named), annotations });
}
const present = { 'gpu.present': 'true' };
const upgrade = (state) => ({ 'gpu-driver-upgrade-state': state });
const slice = (name) =>
  maker('resource.k8s.io/v1', 'ResourceSlice')(undefined, { driver: name }, ownedBy('Node'));
const tainted = node({ spec: { taints: [{ key: 'skyhook.nvidia.com', value: 'runtime-required' }] } });
const subscribed = {
  ...conditions('CatalogSourcesUnhealthy=False'),
  installPlanRef: { name: 'a' },
  currentCSV: 'a',
};
const related = { relatedObjects: [{ group: 'apps', resource: 'deployments', name: 'b', namespace: 'n' }] };

/** What it is; the objects, the judged one first; its verdict; a reason in its tree. */
// prettier-ignore
export const cases = [
  ['a ready pod', readyPod(), 'ok'],
  ['a completed pod', pod({ phase: 'Succeeded', ...conditions('Ready=False') }), 'ok'],
  ['an evicted pod', evicted(), 'error', 'Evicted'],
  ['a starting pod', running(waiting('ContainerCreating')), 'pending', 'ContainerCreating'],
  ['a pod that fails its probe', running({ ready: false, state: { running: {} } }), 'pending', 'ContainersNotReady'],
  ['a crashing pod', crashing({}), 'error', 'CrashLoopBackOff'],
  ['a crashing init container', running(waiting('CrashLoopBackOff'), {}, 'initContainerStatuses'), 'error', 'CrashLoopBackOff'],
  ['a container that ended well', running({ state: { terminated: { exitCode: 0 } } }), 'pending'],
  ['a container out of memory', running({ state: { terminated: { exitCode: 137, reason: 'OOMKilled' } } }), 'error', 'OOMKilled'],
  ['a failed pull', running(waiting('ErrImagePull')), 'error', 'ImagePullBackOff'],
  ['a bad image name', running(waiting('InvalidImageName')), 'error', 'InvalidImageName'],
  ['a missing Secret', running(waiting('CreateContainerConfigError')), 'error', 'CreateContainerConfigError'],
  ['a pod just unschedulable', unscheduled('Unschedulable', justNow), 'pending', 'Unschedulable'],
  ['a pod long unschedulable', unscheduled('Unschedulable', longAgo), 'error', 'Unschedulable'],
  ['a gated pod', unscheduled('SchedulingGated', longAgo), 'pending', 'SchedulingGated'],
  ['a pod out of reach', pod({ phase: 'Unknown', ...conditions('Ready=True') }), 'unknown'],
  ['a pod being deleted', readyPod({ deletionTimestamp: justNow }), 'pending', 'Terminating'],

  ['a Deployment', deployment(one), 'ok'],
  ['a Deployment scaled to 0', deployment({}, { replicas: 0 }), 'ok'],
  ['a Deployment just edited', [deployment(one, {}, { generation: 2 }), replicaSet(one, {}, ownedBy('Deployment'))], 'pending', 'Outdated'],
  ['a paused Deployment', deployment(one, { paused: true }), 'warning', 'DeploymentPaused'],
  ['a Deployment past its deadline', deployment({ ...one, ...conditions('Progressing=False/ProgressDeadlineExceeded') }), 'error'],
  ['a Deployment with old pods', deployment({ ...one, replicas: 2 }), 'pending', 'SurplusPods'],
  ['a Deployment short of pods', deployment({ ...one, availableReplicas: 0 }), 'pending', 'PodsNotAvailable'],
  ['a Deployment with a past', [deployment(one), replicaSet(conditions('ReplicaFailure=True'), { replicas: 0 }, ownedBy('Deployment'))], 'ok'],
  ['a ReplicaSet over quota', replicaSet(conditions('ReplicaFailure=True/FailedCreate')), 'error', 'FailedCreate'],
  ['a ReplicaSet that replaced an evicted pod', [replicaSet(one), evicted(ownedBy('ReplicaSet'))], 'ok'],
  ['a ReplicaSet that has not', [replicaSet({}), evicted(ownedBy('ReplicaSet'))], 'error+progressing', 'Evicted'],
  ['a DaemonSet without numberUnavailable', daemonSet(two), 'ok'],
  ['a DaemonSet with one ready pod of two', daemonSet({ ...two, numberReady: 1 }), 'pending', 'PodsNotReady'],
  ['a DaemonSet that rolls', daemonSet({ ...two, updatedNumberScheduled: 1 }), 'pending', 'PodsNotUpdated'],
  ['an outdated OnDelete DaemonSet', daemonSet({ ...two, updatedNumberScheduled: 1 }, onDelete), 'warning', 'AwaitingPodDeletion'],
  ['a DaemonSet with no eligible node', daemonSet({ desiredNumberScheduled: 0 }), 'ok'],
  ['a DaemonSet not yet seen', maker('apps/v1', 'DaemonSet')({ desiredNumberScheduled: 0 }), 'pending', 'NotReported'],
  ['a StatefulSet', statefulSet(one), 'ok'],
  ['a StatefulSet that rolls', statefulSet(revisions, partition(0)), 'pending', 'PodsNotUpdated'],
  ['a StatefulSet held by its partition', statefulSet(revisions, partition(1)), 'ok'],
  ['an OnDelete StatefulSet', statefulSet(revisions, onDelete), 'ok'],
  ['an unready OnDelete StatefulSet', statefulSet({ replicas: 1 }, onDelete), 'pending', 'PodsNotReady'],
  ['a crash-looping StatefulSet', [statefulSet({ replicas: 1 }), crashing(ownedBy('StatefulSet'))], 'error+progressing', 'CrashLoopBackOff'],
  ['a Job that passed on a retry', [job(conditions('Complete=True')), evicted(ownedBy('Job'))], 'ok'],
  ['a failed Job', job(conditions('Failed=True/BackoffLimitExceeded')), 'error', 'BackoffLimitExceeded'],
  ['a suspended Job', job(conditions('Suspended=True')), 'warning'],
  ['a resumed Job', job(conditions('Suspended=False')), 'pending'],

  ['a Service without a selector', service({}), 'ok'],
  ['a Service without pods', [service({}, { selector: { app: 'x' } }), readyPod()], 'warning', 'NoPods'],
  ['a Service with a crashing pod', [service({}, { selector: { app: 'x' } }), crashing({ labels: { app: 'x' } })], 'error'],
  ['a load balancer without an address', service({}, { type: 'LoadBalancer' }), 'pending', 'NoAddress'],
  ['an Ingress', ingress({ loadBalancer: { ingress: [{ ip: '192.0.2.1' }] } }), 'ok'],
  ['a bound claim', claim({ phase: 'Bound' }), 'ok'],
  ['an unbound claim', claim({ phase: 'Pending' }), 'pending', 'NotBound'],
  ['a lost claim', claim({ phase: 'Lost' }), 'error', 'Lost'],
  ['a CRD', crd(conditions('Established=True')), 'ok'],
  ['a CRD being installed', crd(conditions('Established=False/Installing')), 'pending'],
  ['a CRD whose names are taken', crd(conditions('NamesAccepted=False', 'Established=True')), 'error'],
  ['a CRD with a loose schema', crd(conditions('Established=True', 'NonStructuralSchema=True')), 'warning'],
  ['an APIService', apiService(conditions('Available=True')), 'ok'],
  ['an APIService without endpoints', apiService(conditions('Available=False')), 'pending'],
  ['an autoscaler at its limit', scaler(conditions('AbleToScale=True', 'ScalingLimited=True')), 'ok'],
  ['an autoscaler without metrics', scaler(conditions('AbleToScale=True', 'ScalingActive=False/FailedGetResourceMetric')), 'error'],
  ['a CronJob', maker('batch/v1', 'CronJob')({}), 'ok'],

  ['a node', node({ has: ['MemoryPressure=False', 'GpuMemWatch=False/GpuMemWatchIsHealthy'] }), 'ok'],
  ['a lost node', bareNode(conditions('Ready=Unknown/NodeStatusUnknown', 'DiskPressure=False')), 'error'],
  ['a node without Ready', bareNode(conditions('DiskPressure=False')), 'pending'],
  ['a node under pressure', node({ has: ['DiskPressure=True'] }), 'warning'],
  ['a node without a network', node({ has: ['NetworkUnavailable=True'] }), 'error'],
  ['a cordoned node', node({ spec: { unschedulable: true } }), 'error', 'Cordoned'],
  ['a node in a driver upgrade', node({ spec: { unschedulable: true }, labels: upgrade('drain-required'), gpus: [8, 0] }), 'pending', 'DriverUpgrade'],
  ['a GPU that fails before its upgrade', node({ labels: upgrade('upgrade-required'), gpus: [8, 7] }), 'error+progressing'],
  ['a failed driver upgrade', node({ labels: upgrade('upgrade-failed') }), 'error', 'upgrade-failed'],
  ['an upgrade state of the future', node({ labels: upgrade('thinking') }), 'unknown', 'UnknownState'],
  ['a failed MIG change', node({ labels: { 'mig.config.state': 'failed' } }), 'error'],
  ['a GPU node', node({ labels: { ...present, 'gpu.count': '8', ...upgrade('upgrade-done') }, gpus: [8, 8] }), 'ok'],
  ['an unhealthy GPU', node({ gpus: [8, 7] }), 'error', 'UnhealthyGpus'],
  ['a vanished GPU', node({ labels: { 'gpu.count': '8' }, gpus: [7, 7] }), 'error', 'MissingGpus'],
  ['a vanished shared GPU', node({ labels: { 'gpu.count': '8', 'gpu.replicas': '4' }, gpus: [28, 28] }), 'error', 'MissingGpus'],
  ['a thousand time slices', node({ labels: { 'gpu.count': '8', 'gpu.replicas': '125' }, gpus: ['1k', '1k'] }), 'ok'],
  ['a new node without GPUs', node({ labels: present, since: justNow }), 'pending', 'NoAllocatableGpus'],
  ['an old node without GPUs', [node({ labels: present }), slice('net.example.com')], 'error', 'NoAllocatableGpus'],
  ['a node with MIG devices', node({ labels: { ...present, 'gpu.count': '8' }, resource: 'mig-1g.10gb', gpus: [7, 7] }), 'ok'],
  ['a node with DRA', [node({ labels: present }), slice('gpu.nvidia.com')], 'ok'],
  ['a node without operands', node({ labels: { ...present, 'gpu.deploy.operands': 'false' } }), 'ok'],
  ['an Xid error', node({ has: ['SysLogsXIDError=True'] }), 'error'],
  ['a fault by a policy', node({ has: ['Fabric=True/FabricIsNotHealthy'] }), 'error'],
  ["another tool's good news", node({ has: ['Fabric=True/FabricIsHealthy'] }), 'ok'],
  ['a quarantined node', node({ annotations: { quarantineHealthEvent: '[{}]' } }), 'error', 'Quarantined'],
  ['a node cordoned by NVSentinel', node({ labels: { 'k8saas.nvidia.com/cordon-by': 'NVSentinel' } }), 'error', 'Quarantined'],
  ['a released node', node({ annotations: { quarantineHealthEvent: '[]' } }), 'ok'],

  ['a ClusterPolicy', [policy({ state: 'ready', ...conditions('Ready=True', 'Error=False') }), node({ labels: upgrade('upgrade-done') })], 'ok'],
  ['a ClusterPolicy not yet seen', policy(), 'pending', 'NotReported'],
  ['a ClusterPolicy that installs', policy({ state: 'notReady', ...conditions('Ready=False/Error', 'Error=True/OperandNotReady') }), 'pending', 'OperandNotReady'],
  ['a failed ClusterPolicy', policy({ state: 'notReady', ...conditions('Error=True/ReconcileFailed') }), 'error', 'ReconcileFailed'],
  ['a ClusterPolicy that failed when ready', policy({ state: 'ready', ...conditions('Error=True/ReconcileFailed') }), 'error'],
  ['a ClusterPolicy without GPU nodes', policy({ state: 'ready', ...conditions('Ready=True/NoGPUNodes') }), 'warning', 'NoGPUNodes'],
  ['a second ClusterPolicy', policy({ state: 'ignored' }), 'warning'],
  ['a ready ClusterPolicy amid an upgrade', [policy({ state: 'ready' }), node({ labels: upgrade('pod-restart-required') })], 'pending'],
  ['a ready ClusterPolicy with old drivers', [policy({ state: 'ready', namespace: 'n' }), daemonSet({ ...two, updatedNumberScheduled: 1 }, onDelete, ownedBy('ClusterPolicy', { namespace: 'n' }))], 'warning'],
  ["Kyverno's ClusterPolicy", maker('kyverno.io/v1', 'ClusterPolicy')(conditions('Ready=True')), 'ok'],
  ['overlapping drivers', driver({ state: 'notReady', ...conditions('Error=True/ConflictingNodeSelector') }), 'error'],
  ['a disabled driver', driver({ state: 'disabled' }), 'warning'],
  ['a NicClusterPolicy', nic({ state: 'ready', appliedStates: [{ name: 'state-OFED', state: 'ignore' }] }), 'ok'],
  ['a failed part of one', nic({ state: 'notReady', appliedStates: [{ name: 'state-OFED', state: 'error' }] }), 'error+progressing'],
  ['a misnamed one', nic({ state: 'ignore' }), 'warning'],
  ['a Skyhook', [skyhook({ status: 'complete' }), node()], 'ok'],
  ['a complete Skyhook whose taint stays', [skyhook({ status: 'complete' }), tainted], 'pending', 'RuntimeRequired'],
  ["a taint on another's node", [skyhook({ status: 'complete' }, { nodeSelectors: { matchLabels: { pool: 'x' } } }), tainted], 'ok'],
  ['an erring Skyhook', skyhook({ status: 'erroring', nodeStatus: { a: 'erroring' } }), 'error'],
  ['a blocked Skyhook', skyhook({ status: 'blocked' }), 'warning'],

  ['a first issuance', certificate(conditions('Ready=False', 'Issuing=True')), 'pending'],
  ['a renewal', certificate(conditions('Ready=True', 'Issuing=True')), 'ok'],
  ['an expired certificate', certificate({ ...conditions('Ready=True'), notAfter: longAgo }), 'error', 'Expired'],
  ['a failed issuer', maker('cert-manager.io/v1', 'Issuer')(conditions('Ready=False')), 'error'],
  ['an Application', application('Healthy', 'Synced'), 'ok'],
  ['a drifted Application', application('Healthy', 'OutOfSync'), 'warning', 'OutOfSync'],
  ['an Application that syncs', application('Missing', 'OutOfSync', { operationState: { phase: 'Running' } }), 'pending'],
  ['a degraded Application', application('Degraded', 'Synced'), 'error'],
  ['a failed sync', application('Healthy', 'Synced', { operationState: { phase: 'Failed' } }), 'error'],
  ['an unreadable repository', application('Healthy', 'Unknown', { conditions: [{ type: 'ComparisonError' }] }), 'error'],
  ['an Application of unknown sync', application('Healthy', 'Unknown'), 'unknown'],
  ['a tested HelmRelease', release(conditions('Ready=True', 'Released=True', 'TestSuccess=True')), 'ok'],
  ['a suspended HelmRelease', release({ observedGeneration: 1 }, { suspend: true }, { generation: 2 }), 'warning', 'Suspended'],
  ['a stalled HelmRelease', release(conditions('Stalled=True/RetriesExceeded', 'Ready=False')), 'error', 'RetriesExceeded'],
  ['a HelmRelease that retries', release(conditions('Reconciling=True', 'Ready=False/UpgradeFailed')), 'pending', 'UpgradeFailed'],
  ['a HelmRelease that waits', release(conditions('Ready=False/DependencyNotReady')), 'pending'],
  ['an OCI HelmRepository', maker('source.toolkit.fluxcd.io/v1', 'HelmRepository')({}, { type: 'oci' }), 'ok'],

  ['a Route', route({ ingress: [conditions('Admitted=True')] }), 'ok'],
  ['a Route that one router refuses', route({ ingress: [conditions('Admitted=True'), conditions('Admitted=False')] }), 'error'],
  ['a ClusterOperator', operator(conditions('Available=True', 'Degraded=False', 'EvaluationConditionsDetected=Unknown')), 'ok'],
  ['one with a failed part', [operator({ ...conditions('Available=True'), ...related }), deployment(conditions('ReplicaFailure=True'), {}, { name: 'b', namespace: 'n' })], 'error'],
  ['insights without its settings', operator(conditions('Available=True', 'RemoteConfigurationValid=False'), {}, { name: 'insights' }), 'warning'],
  ['a Subscription', [subscription(subscribed), plan(conditions('Installed=True')), version({ phase: 'Succeeded', conditions: [{ phase: 'Failed' }] })], 'ok'],
  ['one whose operator failed', [subscription(subscribed), plan(conditions('Installed=True')), version({ phase: 'Failed' })], 'error'],
  ['one without a plan', subscription(conditions('CatalogSourcesUnhealthy=False')), 'pending', 'InstallPlanMissing'],
  ['an unapproved plan', plan({ phase: 'RequiresApproval' }), 'pending', 'RequiresApproval'],
  ['observability with a crashing pod', [observability(conditions('Ready=True')), crashing(ownedBy('MultiClusterObservability', { namespace: 'open-cluster-management-observability' }))], 'error'],

  ['another kind without a status', widget(), 'ok'],
  ['one with an unknown status', widget({ phase: 'Fine' }), 'unknown', 'NoKnownCondition'],
  ['one that owns a crashing pod', [widget(conditions('Ready=True')), crashing(ownedBy('Widget'))], 'error'],
  ['one whose generation is a hash', widget({ ...conditions('Ready=True'), observedGeneration: '7f9c' }, {}, { generation: 2 }), 'ok'],
  ['one with a stale condition', widget({ conditions: [{ type: 'Ready', status: 'True', observedGeneration: 1 }] }, {}, { generation: 2 }), 'pending', 'Outdated'],
  ['one of unknown readiness', widget(conditions('Ready=Unknown', 'Degraded=False')), 'unknown'],
  ['one that is not available', widget(conditions('Available=False', 'Degraded=False')), 'unknown'],
];
