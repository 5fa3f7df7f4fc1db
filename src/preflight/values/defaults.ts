import type { CheckValues } from './schema.ts';

export const socketVolume = 'nvsentinel-socket';
export const sharedMemoryVolume = 'dshm';
export const topologyVolume = 'nccl-topo';

export const defaults = {
  gpuResourceNames: ['nvidia.com/gpu'],
  networkResourceNames: [
    'nvidia.com/mlnxnics',
    'vpc.amazonaws.com/efa',
    ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((nic) =>
      ['', '.IP'].map((suffix) => `networking.gke.io.networks/gpu-nic${nic}${suffix}`),
    ),
  ],
  ncclEnvPatterns: ['NCCL_*', 'FI_*', 'LD_LIBRARY_PATH', 'UCX_*', 'TORCH_NCCL_*', 'CUDA_DEVICE_ORDER'],
  volumeMountPatterns: [
    'host-opt-amazon*',
    'host-libefa*',
    'host-libibverbs*',
    'amazon-efa*',
    'nvtcpxo-*',
    'nccl-*',
    'dev-shm',
  ],
  connectorSocket: 'unix:///var/run/nvsentinel.sock',
  dcgmEndpoint: 'nvidia-dcgm.gpu-operator.svc',
  dcgmPort: 5555,
  gangTimeout: '10m',
  masterPort: 29500,
  configMapMountPath: '/etc/preflight',
  webhookPort: 8443,
};

/** What the restricted level of Pod Security asks of a container. */
export const restricted = {
  allowPrivilegeEscalation: false,
  readOnlyRootFilesystem: true,
  runAsNonRoot: true,
  capabilities: { drop: ['ALL'] },
  seccompProfile: { type: 'RuntimeDefault' },
};

/** Runs in the webhook's own image. */
export const quickCheck: CheckValues = {
  name: 'preflight-quick',
  command: ['aicr', 'preflight'],
  securityContext: restricted,
  terminationMessagePolicy: 'FallbackToLogsOnError',
};

/** The checks that NVSentinel's chart has when the values name none. */
export function chartChecks(): CheckValues[] {
  const check = (name: string, env: Record<string, string>): CheckValues => ({
    name,
    image: { repository: `ghcr.io/nvidia/nvsentinel/${name}` },
    env: Object.entries(env).map(([variable, value]) => ({ name: variable, value })),
    volumeMounts: [{ name: socketVolume, mountPath: '/var/run' }],
  });
  return [
    check('preflight-dcgm-diag', {}),
    check('preflight-nccl-loopback', { BW_THRESHOLD_GBPS: '150', TEST_SIZE_MB: '256' }),
    {
      ...check('preflight-nccl-allreduce', { BW_THRESHOLD_GBPS: '100', MESSAGE_SIZES: '4G' }),
      securityContext: { capabilities: { add: ['IPC_LOCK'] } },
    },
  ];
}
