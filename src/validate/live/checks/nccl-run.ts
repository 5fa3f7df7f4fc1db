import { generateKeyPairSync } from 'node:crypto';
import { AicrError } from '../../../core/errors.ts';
import { podLog } from '../../../kube/logs.ts';
import type { JobResult } from '../../../kube/workloads/job.ts';
import { jobs, pods, type Pod, hasEnded } from '../../../kube/workloads/observe.ts';
import { createPod, untilPods } from '../../../kube/workloads/pods.ts';
import type { Run } from '../../../kube/workloads/run.ts';
import { runCheckJob } from '../check-job.ts';
import type { CheckContext } from '../check.ts';
import type { GpuNode } from './gpu-nodes.ts';
import { askForGpus, claimKinds, pinnedTo, schedulingGraceMs, type GpuGrant } from './gpu-pod.ts';
import type { NcclPlatform } from './nccl-platform.ts';

const secrets = { apiVersion: 'v1', resource: 'secrets' };
const port = 2222;
const keyMount = { name: 'key', mountPath: '/aicr-key', readOnly: true };
/** SSH refuses a key that a pod's fsGroup has made readable to others. */
const copyKey = 'install -m 600 /aicr-key/private /tmp/key';

/** Starts an SSH server on each node, then mpirun against their addresses. That needs no operator and no DNS. */
export function runAllReduce(
  context: CheckContext,
  platform: NcclPlatform,
  nodes: [GpuNode, ...GpuNode[]],
): Promise<JobResult> {
  const { timeoutMs } = context;
  const start = performance.now();
  return context.withRun([jobs, pods, secrets, ...claimKinds(nodes)], async (run) => {
    const name = `aicr-nccl-${run.id}`;
    await run.create(secrets, { apiVersion: 'v1', kind: 'Secret', metadata: { name }, stringData: sshKey() });
    const common = {
      ...context.podSettings,
      automountServiceAccountToken: false,
      terminationGracePeriodSeconds: 1,
      volumes: [{ name: 'key', secret: { secretName: name, defaultMode: 0o400 } }],
    };
    const names = [];
    for (const [index, node] of nodes.entries()) {
      const worker = `${name}-${index}`;
      const grant = await askForGpus(run, node, { name: worker }, node.gpus);
      const spec = { ...common, ...pinnedTo(node), ...workerSpec(platform, grant, common.volumes) };
      await createPod(run, { name: worker, annotations: platform.annotations, spec, timeoutMs });
      names.push(worker);
      context.evidence(`${worker} runs on ${node.name}`);
    }
    const workers = await untilPods(run, names, (pod) => isReady(pod) || hasEnded(pod), schedulingGraceMs);
    const ended = workers.find(hasEnded);
    if (ended) throw await workerEnded(context, run, ended);
    const hosts = workers.map(({ status }) => `${status.podIP}:${nodes[0].gpus}`);
    const command = ['bash', '-ec', launcherScript, 'launcher', ...mpirun(platform, hosts, nodes[0].gpus)];
    const containers = [{ name: 'launcher', image: platform.image, command, volumeMounts: [keyMount] }];
    // On a node that has the image already.
    const podSpec = { ...common, ...pinnedTo(nodes[0]), containers };
    // Short of the check's own limit, so that a benchmark that hangs leaves its log.
    const leftMs = Math.round(0.95 * (timeoutMs - (performance.now() - start)));
    return runCheckJob(context, run, { name, subject: 'the NCCL launcher', podSpec, timeoutMs: leftMs });
  });
}

function isReady({ status }: Pod): boolean {
  return status.conditions.some((condition) => condition.type === 'Ready' && condition.status === 'True');
}

async function workerEnded(
  context: CheckContext,
  run: Run,
  { metadata, spec, status }: Pod,
): Promise<AicrError> {
  if (!status.reason) {
    const pod = { namespace: run.namespace, name: metadata.name };
    context.evidence(
      await podLog(run.cluster, pod, { container: 'worker', tailLines: 50, signal: run.signal }),
    );
  }
  const problem = `the NCCL worker on ${spec.nodeName} ended before the test. ${status.message}`;
  return new AicrError('unavailable', problem.trim().replace(/\.$/, ''), {
    remedy: 'See its log in the evidence.',
  });
}

function workerSpec(
  platform: NcclPlatform,
  { resourceClaims, resources }: GpuGrant,
  volumes: object[],
): object {
  const script = [
    copyKey,
    '[ -x /usr/sbin/sshd ] || { apt-get update && apt-get install -y --no-install-recommends openssh-server; } || exit 1',
    platform.setUp ?? '',
    // A login starts with an empty environment, and the ranks need the container's.
    'export -p >/tmp/environment',
    'mkdir -p /run/sshd',
    `exec /usr/sbin/sshd -D -e -f /dev/null -p ${port} -h /tmp/key -o AuthorizedKeysFile=/aicr-key/public -o StrictModes=no ` +
      `-o AuthenticationMethods=publickey -o 'ForceCommand=. /tmp/environment; eval "$SSH_ORIGINAL_COMMAND"'`,
  ];
  const worker = {
    name: 'worker',
    image: platform.image,
    command: ['bash', '-ec', script.join('\n')],
    resources: { ...resources, limits: { ...resources.limits, ...platform.limits } },
    securityContext: { capabilities: { add: ['IPC_LOCK'] } },
    readinessProbe: { tcpSocket: { port }, periodSeconds: 2 },
    volumeMounts: [keyMount, { name: 'shm', mountPath: '/dev/shm' }, ...(platform.mounts ?? [])],
  };
  return {
    resourceClaims,
    initContainers: platform.sidecars,
    containers: [worker],
    volumes: [...volumes, { name: 'shm', emptyDir: { medium: 'Memory' } }, ...(platform.volumes ?? [])],
  };
}

const launcherScript = `${copyKey}; { printf 'worker '; cat /aicr-key/public; } >/tmp/known_hosts; exec "$@"`;

function mpirun({ mpirun, program, maxGiB }: NcclPlatform, hosts: string[], gpus: number): string[] {
  const settings = {
    plm_rsh_args: `-p ${port} -i /tmp/key -o BatchMode=yes -o HostKeyAlias=worker -o UserKnownHostsFile=/tmp/known_hosts`,
    plm_rsh_no_tree_spawn: '1',
    // MPI only introduces the ranks to each other. The fast network is left to NCCL.
    pml: 'ob1',
    btl: 'tcp,self',
    btl_tcp_if_include: 'eth0',
    oob_tcp_if_include: 'eth0',
  };
  return [
    ...[mpirun, '--allow-run-as-root', '--bind-to', 'none', '--host', hosts.join(',')],
    ...['-np', String(hosts.length * gpus)],
    ...Object.entries(settings).flatMap((setting) => ['--mca', ...setting]),
    ...['-x', 'NCCL_DEBUG=WARN', '-x', 'NCCL_DEBUG_FILE=/dev/stderr'],
    ...[program, '-b', '1K', '-e', `${maxGiB}G`, '-f', '2', '-g', '1', '-c', '1'],
  ];
}

/** One key for one run, which is both the workers' identity and the launcher's. */
function sshKey(): { private: string; public: string } {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const type = 'ecdsa-sha2-nistp256';
  const point = publicKey.export({ type: 'spki', format: 'der' }).subarray(-65);
  const fields = [Buffer.from(type), Buffer.from('nistp256'), point];
  const blob = Buffer.concat(fields.flatMap((field) => [Buffer.from([0, 0, 0, field.length]), field]));
  return {
    private: privateKey.export({ type: 'sec1', format: 'pem' }).toString(),
    public: `${type} ${blob.toString('base64')}\n`,
  };
}
