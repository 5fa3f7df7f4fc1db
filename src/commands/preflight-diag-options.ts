import type { OptionTable } from './options.ts';

/** None has a `default` or an `env`: a variable is read only for a check that runs, and in an action too. */
export const diagOptions = {
  dcgmLevel: {
    type: 'string',
    choices: ['1', '2', '3', '4'],
    placeholder: 'LEVEL',
    description: 'Depth of dcgm-diag. Default: DCGM_DIAG_LEVEL, or 2',
  },
  dcgmHost: {
    type: 'string',
    placeholder: 'ADDRESS',
    description:
      "DCGM's host engine. Default: DCGM_HOSTENGINE_ADDR, or the GPU Operator's Service in a pod and localhost elsewhere",
  },
  dcgmAttempts: {
    type: 'integer',
    placeholder: 'N',
    description: 'Tries of a host engine that is busy or unreachable, 10 s apart. Default: 10',
  },
  loopbackThreshold: {
    type: 'string',
    placeholder: 'GBPS',
    description: 'Least bus bandwidth of nccl-loopback, in GB/s. Default: BW_THRESHOLD_GBPS, or 150',
  },
  loopbackSizeMb: {
    type: 'integer',
    placeholder: 'MIB',
    description: 'Message size of nccl-loopback. Default: TEST_SIZE_MB, or 256',
  },
  allreduceThreshold: {
    type: 'string',
    placeholder: 'GBPS',
    description: 'Least bus bandwidth of nccl-allreduce, in GB/s. Default: BW_THRESHOLD_GBPS, or 100',
  },
  messageSizes: {
    type: 'string',
    placeholder: 'SIZES',
    description: 'Message sizes of nccl-allreduce, such as 512M,4G. Default: MESSAGE_SIZES, or 4G',
  },
  benchmarkIters: {
    type: 'integer',
    placeholder: 'N',
    description: 'Timed iterations of nccl-allreduce for each size. Default: BENCHMARK_ITERS, or 20',
  },
  warmupIters: {
    type: 'integer',
    placeholder: 'N',
    description: 'Iterations of nccl-allreduce before the timing starts. Default: WARMUP_ITERS, or 5',
  },
  reduceOp: {
    type: 'string',
    choices: ['sum', 'prod', 'min', 'max', 'avg'],
    placeholder: 'OP',
    description: 'Reduction of nccl-allreduce. Default: NCCL_REDUCE_OP, or sum',
  },
  skipBandwidthCheck: {
    type: 'boolean',
    staysUnset: true,
    description:
      'Pass an NCCL check at any bandwidth, if its values are right. Default: SKIP_BANDWIDTH_CHECK',
  },
  allReducePerf: {
    type: 'string',
    placeholder: 'PROGRAM',
    description: 'Where all_reduce_perf of nccl-tests is. Default: on PATH',
  },
  launcher: {
    type: 'string',
    placeholder: 'COMMAND',
    description: 'Run nccl-allreduce as all_reduce_perf under this, such as "mpirun -np 16 -H a:8,b:8"',
  },
  peers: {
    type: 'list',
    commaSeparated: true,
    placeholder: 'HOST',
    description: 'Run nccl-allreduce with torchrun across these machines, each of which runs this command',
  },
  nodeRank: {
    type: 'integer',
    placeholder: 'N',
    description: "This machine's place among the peers, from 0. Default: found by its name or address",
  },
  masterPort: {
    type: 'integer',
    placeholder: 'PORT',
    description: 'Where the peers meet, on the first of them. Default: MASTER_PORT, or 29500',
  },
  gangConfigDir: {
    type: 'string',
    placeholder: 'DIR',
    description: "The gang's mounted ConfigMap. Default: GANG_CONFIG_DIR, or /etc/preflight",
  },
  gangTimeout: {
    type: 'duration',
    placeholder: 'DURATION',
    description: 'How long nccl-allreduce waits for its peers. Default: GANG_TIMEOUT_SECONDS, or 10m',
  },
} as const satisfies OptionTable;
