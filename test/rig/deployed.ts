// Plays a deployed recipe, for tests and the benchmark. It needs no test runner.
import { api, remove } from './api.ts';

const until = async (call) => {
  for (let tries = 0; ; tries++) {
    try {
      return await call();
    } catch (error) {
      if (tries === 300) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
};

/** A workload whose pods no scheduler takes, so that no container runs. */
export function workload(kind, name, { labels = {}, image = 'example.test/app:1', spec = {} } = {}) {
  const matchLabels = { played: name };
  const pod = { schedulerName: 'nobody', containers: [{ name: 'main', image }] };
  return {
    apiVersion: 'apps/v1',
    kind,
    metadata: { name, labels },
    spec: { selector: { matchLabels }, template: { metadata: { labels: matchLabels }, spec: pod }, ...spec },
  };
}

/** Plays the kubelet: marks the one pod of a Deployment ready, and waits until the controllers agree. */
async function makeReady(namespace, name) {
  const pods = `/api/v1/namespaces/${namespace}/pods`;
  const conditions = ['PodScheduled', 'Initialized', 'ContainersReady', 'Ready'].map((type) => ({
    type,
    status: 'True',
  }));
  const container = {
    name: 'main',
    image: 'app',
    imageID: '',
    ready: true,
    restartCount: 0,
    state: { running: {} },
  };
  await until(async () => {
    const [pod] = (await api('GET', `${pods}?labelSelector=played%3D${name}`)).items;
    const status = { phase: 'Running', conditions, containerStatuses: [container] };
    await api('PATCH', `${pods}/${pod.metadata.name}/status`, { status });
  });
  await until(async () => {
    const { status } = await api('GET', `/apis/apps/v1/namespaces/${namespace}/deployments/${name}`);
    if (!status.availableReplicas) throw new Error(`${name} is not available`);
  });
}

export async function addDeployment(namespace, name, { ready = true, ...options } = {}) {
  await api(
    'POST',
    `/apis/apps/v1/namespaces/${namespace}/deployments`,
    workload('Deployment', name, options),
  );
  if (ready) await makeReady(namespace, name);
}

/** Defines a kind with no schema, and gives a function that removes it with its objects. */
export async function defineKind(group, version, kind, plural, { scope = 'Cluster', labels = {} } = {}) {
  const definitions = '/apis/apiextensions.k8s.io/v1/customresourcedefinitions';
  const name = `${plural}.${group}`;
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = [{ name: version, served: true, storage: true, schema }];
  await api('POST', definitions, {
    metadata: { name, labels },
    spec: { group, scope, names: { kind, plural }, versions },
  });
  await until(() => api('GET', `/apis/${group}/${version}/${plural}`));
  return async () => {
    await remove(`${definitions}/${name}`);
    await until(async () => {
      const { items } = await api('GET', `${definitions}?fieldSelector=metadata.name%3D${name}`);
      if (items.length) throw new Error(`${name} is still there`);
    });
  };
}

export function addClusterPolicy(status) {
  const policy = {
    apiVersion: 'nvidia.com/v1',
    kind: 'ClusterPolicy',
    metadata: { name: 'cluster-policy' },
    status,
  };
  return api('POST', '/apis/nvidia.com/v1/clusterpolicies', policy);
}

/** Gives each component of a recipe healthy objects in namespaces that exist. Gives the functions that remove the kinds. */
export async function playRecipe({ componentRefs }) {
  const removals = await Promise.all([
    defineKind('nvidia.com', 'v1', 'ClusterPolicy', 'clusterpolicies'),
    defineKind('nvidia.com', 'v1alpha1', 'NVIDIADriver', 'nvidiadrivers'),
    defineKind('skyhook.nvidia.com', 'v1alpha1', 'Skyhook', 'skyhooks'),
  ]);
  const { namespace } = componentRefs.find(({ name }) => name === 'gpu-operator');
  await addClusterPolicy({ state: 'ready', namespace });
  await api('POST', '/apis/skyhook.nvidia.com/v1alpha1/skyhooks', {
    apiVersion: 'skyhook.nvidia.com/v1alpha1',
    kind: 'Skyhook',
    metadata: { name: 'tuning' },
    status: { status: 'complete' },
  });
  const charts = componentRefs.filter(({ source }) => source);
  await Promise.all(
    charts.map(({ name, namespace, chart, version }) => {
      const labels = { 'app.kubernetes.io/instance': name, 'helm.sh/chart': `${chart}-${version}` };
      return addDeployment(namespace, name, { labels, image: `example.test/${name}:${version}` });
    }),
  );
  return removals;
}
