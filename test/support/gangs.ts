// Gang pods, and an API server in memory that can do what a real one will not on demand: lag and fail.
import { EventEmitter, on } from 'node:events';
import { KubeError } from '../../src/kube/errors.ts';
import { gangOf, gangVolumeName } from '../../src/preflight/gang/identity.ts';

export const groupAnnotation = 'scheduling.k8s.io/group-name';

export const volcano = {
  name: 'volcano',
  annotationKeys: [groupAnnotation],
  labelKeys: ['job'],
  podGroupGVR: { group: 'scheduling.volcano.sh', version: 'v1beta1', resource: 'podgroups' },
  minCountExpr: 'podGroup.spec.minMember',
};

export const gangSettings = {
  discovery: volcano,
  masterPort: 29500,
  timeoutSeconds: 600,
  gpuResourceNames: ['nvidia.com/gpu'],
};

/** A pod of the namespace `ml` as admission leaves it. */
export function gangPod(name, ip, { group = 'train', checks = ['diag', 'reduce'], gpus = '8' } = {}) {
  const metadata = { name, namespace: 'ml', annotations: { [groupAnnotation]: group } };
  const { id, configMapName } = gangOf({ metadata }, 'ml', volcano);
  const added = { env: [{ name: 'GANG_ID', value: id }], volumeMounts: [{ name: gangVolumeName }] };
  const spec = {
    initContainers: [{ name: 'setup' }, ...checks.map((check) => ({ name: check, ...added }))],
    containers: [{ name: 'main', resources: { limits: { 'nvidia.com/gpu': gpus } } }],
    volumes: checks.length ? [{ name: gangVolumeName, configMap: { name: configMapName } }] : [],
  };
  return { metadata, spec, status: { phase: 'Pending', podIP: ip } };
}

export function refusal(code) {
  const kind = code === 404 ? 'not-found' : 'unavailable';
  return new KubeError(kind, `HTTP ${code}`, { status: { code, message: `HTTP ${code}` } });
}

/** `before(request)` may throw or wait. `requests` holds `METHOD resource` of all but lists and watches. */
export function memoryCluster() {
  const objects = new Map();
  const events = new EventEmitter();
  let version = 0;
  const get = (resource, name) => structuredClone(objects.get(`${resource}/${name}`));
  const put = (resource, object) => {
    const defaults = {
      namespace: 'ml',
      uid: `uid-${++version}`,
      creationTimestamp: new Date().toISOString(),
    };
    const metadata = { ...defaults, ...object.metadata, resourceVersion: String(version) };
    const stored = structuredClone({ ...object, metadata });
    objects.set(`${resource}/${metadata.name}`, stored);
    events.emit(resource, { type: 'MODIFIED', object: stored });
    return stored;
  };
  const drop = (resource, name) => {
    const object = get(resource, name);
    objects.delete(`${resource}/${name}`);
    events.emit(resource, { type: 'DELETED', object });
    return object;
  };
  const all = (resource) =>
    [...objects].filter(([key]) => key.startsWith(`${resource}/`)).map(([, it]) => it);
  const streams = new Map();

  async function answer(request) {
    const { method = 'GET', path, body } = request;
    const [, resource, name] = /(pods|configmaps|podgroups|workloads)(?:\/(.+))?$/.exec(path) ?? [];
    if (!resource) return { items: path === '/apis' ? world.apis : [] };
    if (method === 'GET' && !name) {
      streams.set(`${resource}@${version}`, on(events, resource));
      return { metadata: { resourceVersion: `${resource}@${version}` }, items: all(resource) };
    }
    world.requests.push(`${method} ${resource}`);
    await world.before(request);
    const sent = body && JSON.parse(body);
    const stored = get(resource, name ?? sent.metadata.name);
    if (method === 'POST' && stored) throw refusal(409);
    if (method === 'POST') return put(resource, sent);
    if (!stored) throw refusal(404);
    if (method === 'GET') return stored;
    if ((sent.preconditions ?? sent.metadata).resourceVersion !== stored.metadata.resourceVersion)
      throw refusal(409);
    return method === 'PUT' ? put(resource, sent) : drop(resource, name);
  }

  async function send(request) {
    request.signal?.throwIfAborted();
    async function* chunks() {
      const stream = streams.get(request.query.resourceVersion);
      request.signal.addEventListener('abort', () => stream.return());
      for await (const [event] of stream) yield Buffer.from(`${JSON.stringify(event)}\n`);
    }
    const reply = request.stream ? undefined : await answer(request);
    return { status: 200, chunks, bytes: async () => Buffer.from(JSON.stringify(reply)) };
  }

  const world = { cluster: { send }, get, put, drop, requests: [], apis: [], before: () => undefined };
  return world;
}
