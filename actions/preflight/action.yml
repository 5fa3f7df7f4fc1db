# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions preflight
description: Check that the GPUs of this machine are fit to start a job
branding:
  icon: cpu
  color: green
inputs:
  check:
    description: 'Checks to run, in order: quick, dcgm-diag, nccl-loopback, nccl-allreduce. One on each line, or separated by commas.'
    required: false
    default: quick
  expected-gpus:
    description: The quick check fails with fewer GPUs.
    required: false
  strict:
    description: Fail on warnings too.
    required: false
    default: 'false'
  fail-on:
    description: 'Fail on the warnings of these items of the quick check. Values: count, fabric, memory-repair, pcie, pending-mode, processes, readings, retired-pages, row-remap, slowdown, temperature. One on each line, or separated by commas.'
    required: false
  check-timeout:
    description: "How long each check may take. Default: the check's own limit."
    required: false
  from:
    description: "Judge this saved output of one check's tool, and run nothing: a file, a URL, or - for standard input."
    required: false
  node-name:
    description: 'Names the machine in findings and events. Default: NODE_NAME, else the host name.'
    required: false
  processing-strategy:
    description: 'With STORE_ONLY, failures are reported and exported, and the exit code is 0. Values: EXECUTE_REMEDIATION, STORE_ONLY.'
    required: false
    default: EXECUTE_REMEDIATION
  termination-log:
    description: 'Write why it failed to this file. Default: /dev/termination-log, where that exists.'
    required: false
  dcgm-level:
    description: 'Depth of dcgm-diag. Default: DCGM_DIAG_LEVEL, or 2. Values: 1, 2, 3, 4.'
    required: false
  dcgm-host:
    description: "DCGM's host engine. Default: DCGM_HOSTENGINE_ADDR, or the GPU Operator's Service in a pod and localhost elsewhere."
    required: false
  dcgm-attempts:
    description: 'Tries of a host engine that is busy or unreachable, 10 s apart. Default: 10.'
    required: false
  loopback-threshold:
    description: 'Least bus bandwidth of nccl-loopback, in GB/s. Default: BW_THRESHOLD_GBPS, or 150.'
    required: false
  loopback-size-mb:
    description: 'Message size of nccl-loopback. Default: TEST_SIZE_MB, or 256.'
    required: false
  allreduce-threshold:
    description: 'Least bus bandwidth of nccl-allreduce, in GB/s. Default: BW_THRESHOLD_GBPS, or 100.'
    required: false
  message-sizes:
    description: 'Message sizes of nccl-allreduce, such as 512M,4G. Default: MESSAGE_SIZES, or 4G.'
    required: false
  benchmark-iters:
    description: 'Timed iterations of nccl-allreduce for each size. Default: BENCHMARK_ITERS, or 20.'
    required: false
  warmup-iters:
    description: 'Iterations of nccl-allreduce before the timing starts. Default: WARMUP_ITERS, or 5.'
    required: false
  reduce-op:
    description: 'Reduction of nccl-allreduce. Default: NCCL_REDUCE_OP, or sum. Values: sum, prod, min, max, avg.'
    required: false
  skip-bandwidth-check:
    description: 'Pass an NCCL check at any bandwidth, if its values are right. Default: SKIP_BANDWIDTH_CHECK.'
    required: false
  all-reduce-perf:
    description: 'Where all_reduce_perf of nccl-tests is. Default: on PATH.'
    required: false
  launcher:
    description: Run nccl-allreduce as all_reduce_perf under this, such as "mpirun -np 16 -H a:8,b:8".
    required: false
  peers:
    description: Run nccl-allreduce with torchrun across these machines, each of which runs this command. One on each line, or separated by commas.
    required: false
  node-rank:
    description: "This machine's place among the peers, from 0. Default: found by its name or address."
    required: false
  master-port:
    description: 'Where the peers meet, on the first of them. Default: MASTER_PORT, or 29500.'
    required: false
  gang-config-dir:
    description: "The gang's mounted ConfigMap. Default: GANG_CONFIG_DIR, or /etc/preflight."
    required: false
  gang-timeout:
    description: 'How long nccl-allreduce waits for its peers. Default: GANG_TIMEOUT_SECONDS, or 10m.'
    required: false
  sink:
    description: Post each event here, as a CloudEvent, or nowhere for "none".
    required: false
    default: none
  event-log:
    description: 'Keep events in this folder until they are delivered. Default with a sink: .aicr-events.'
    required: false
  event-log-limit:
    description: Refuse new events once the event log holds this many MiB.
    required: false
    default: '256'
  cluster-name:
    description: Names the cluster in reports, and keeps its code scanning alerts apart from other clusters'.
    required: false
  metadata:
    description: Add this to every event. One on each line.
    required: false
  sink-ca-file:
    description: Trust these PEM authorities for the sink and the token URL.
    required: false
  sink-timeout:
    description: Time limit of one post.
    required: false
    default: 30s
  oidc-token-url:
    description: Get OAuth2 tokens for the sink here.
    required: false
  oidc-client-id:
    description: The OAuth2 client.
    required: false
  oidc-client-secret:
    description: The client's secret.
    required: false
  oidc-client-secret-file:
    description: Read the client's secret from this file, anew for each token.
    required: false
  oidc-scope:
    description: The scope to ask for.
    required: false
  export-workers:
    description: Events in flight at once. With 1 they arrive in order.
    required: false
    default: '10'
  max-retries:
    description: Retries of one event.
    required: false
    default: '17'
  initial-backoff:
    description: Wait before the first retry; each later wait is twice as long.
    required: false
    default: 1s
  max-backoff:
    description: Longest wait between retries.
    required: false
    default: 5m
  backfill-rate:
    description: Events a second, for those that were waiting when delivery began. 0 is no limit.
    required: false
    default: '1000'
  export-timeout:
    description: Time limit for delivering the last events before the command ends. 0 is no limit.
    required: false
    default: 5m
  ctrf:
    description: Write a CTRF report.
    required: false
  sarif:
    description: Write a SARIF report, for code scanning.
    required: false
  junit:
    description: Write a JUnit report.
    required: false
  summary:
    description: Write a Markdown summary.
    required: false
  fail-on-error:
    description: Exit 8 if anything failed.
    required: false
    default: 'true'
  comment:
    description: 'Keep the report as one comment on the pull request. It needs `pull-requests: write`.'
    required: false
    default: 'false'
  token:
    description: The GitHub token for the comment.
    required: false
    default: ${{ github.token }}
  matrix:
    description: Leave it as it is. With no `cluster-name`, it gives each job of a matrix its own comment.
    required: false
    default: ${{ toJson(matrix) }}
outputs:
  status:
    description: '`passed`; `failed` if it found failures, whatever `fail-on-error` is; `error` if it could not finish'
  passed:
    description: Number of findings that passed
  failed:
    description: Number of findings that failed
  warnings:
    description: Number of warnings
  skipped:
    description: Number of checks that were skipped
  ctrf:
    description: Path of the CTRF report, if one was written
  sarif:
    description: Path of the SARIF report, if one was written
  junit:
    description: Path of the JUnit report, if one was written
  summary:
    description: Path of the Markdown summary, if one was written
runs:
  using: node24
  main: ../../dist/actions/preflight.cjs
