import { defineCommand } from './command.ts';
import { exportOptions } from './export-options.ts';
import { diagOptions } from './preflight-diag-options.ts';
import { reportOptions, reportOutputs } from './shared-options.ts';

export const options = {
  check: {
    type: 'list',
    commaSeparated: true,
    placeholder: 'NAME',
    default: 'quick',
    description: 'Checks to run, in order: quick, dcgm-diag, nccl-loopback, nccl-allreduce',
  },
  expectedGpus: { type: 'integer', placeholder: 'N', description: 'The quick check fails with fewer GPUs' },
  strict: { type: 'boolean', description: 'Fail on warnings too' },
  failOn: {
    type: 'list',
    commaSeparated: true,
    placeholder: 'ITEM',
    choices: [
      'count',
      'fabric',
      'memory-repair',
      'pcie',
      'pending-mode',
      'processes',
      'readings',
      'retired-pages',
      'row-remap',
      'slowdown',
      'temperature',
    ],
    description: 'Fail on the warnings of these items of the quick check',
  },
  checkTimeout: {
    type: 'duration',
    aliases: ['timeout'],
    description: "How long each check may take. Default: the check's own limit",
  },
  from: {
    type: 'string',
    placeholder: 'FILE',
    description:
      "Judge this saved output of one check's tool, and run nothing: a file, a URL, or - for standard input",
  },
  nodeName: {
    type: 'string',
    placeholder: 'NAME',
    description: 'Names the machine in findings and events. Default: NODE_NAME, else the host name',
  },
  processingStrategy: {
    type: 'string',
    env: 'PROCESSING_STRATEGY',
    choices: ['EXECUTE_REMEDIATION', 'STORE_ONLY'],
    default: 'EXECUTE_REMEDIATION',
    description: 'With STORE_ONLY, failures are reported and exported, and the exit code is 0',
  },
  terminationLog: {
    type: 'string',
    placeholder: 'FILE',
    description: 'Write why it failed to this file. Default: /dev/termination-log, where that exists',
  },
  ...diagOptions,
  ...exportOptions,
  ...reportOptions,
} as const;

export const preflightCommand = defineCommand({
  name: 'preflight',
  summary: 'Check that the GPUs of this machine are fit to start a job',
  examples: [
    'aicr preflight --expected-gpus 8',
    'aicr preflight --check quick,dcgm-diag,nccl-loopback --junit preflight.xml',
    'nvidia-smi -q -x | aicr preflight --from - --strict',
  ],
  options,
  outputs: reportOutputs,
  run: async (values, context) => (await import('./execute/preflight.ts')).executePreflight(values, context),
});
