import { agentOptions } from './agent-options.ts';
import type { OptionTable } from './options.ts';

export const formatOption = {
  type: 'string',
  short: 't',
  choices: ['yaml', 'json', 'table'],
  description: 'Output format. Default: json if the output ends in .json, else yaml',
} as const;

/** Every command that may reach a cluster takes these, if only for a `cm://` location. */
export const clusterOptions = {
  kubeconfig: {
    type: 'string',
    short: 'k',
    placeholder: 'FILE',
    description:
      "A kubeconfig's path, or in an action its content. Default: KUBECONFIG, ~/.kube/config, the pod's account",
  },
  context: { type: 'string', placeholder: 'NAME', description: "The kubeconfig's context to use" },
  auditLog: {
    type: 'string',
    placeholder: 'FILE',
    description: 'Append a line for each write request to this file',
  },
} as const satisfies OptionTable;

const excludeOption = {
  type: 'list',
  commaSeparated: true,
  placeholder: 'TYPES',
  description: 'Do not collect these. k8s.image and k8s.policy also spare the rights that they need',
} as const;

export const captureOptions = {
  source: {
    type: 'string',
    choices: ['host', 'cluster', 'agent'],
    description:
      'Capture this machine, a cluster by reading its API, or that plus a short Job on its GPU nodes. Default: host if it has a GPU or no cluster is configured, else cluster',
  },
  hostRoot: {
    type: 'string',
    placeholder: 'DIR',
    description: 'Read etc/ and proc/ under this folder, such as a host mounted in a container',
  },
  filter: {
    type: 'list',
    commaSeparated: true,
    placeholder: 'TYPES',
    description: 'Collect only these: k8s, gpu, os, systemd, nodetopology',
  },
  exclude: excludeOption,
  requireGpu: { type: 'boolean', env: 'AICR_REQUIRE_GPU', description: 'Fail unless a GPU is found' },
  maxNodesPerEntry: {
    type: 'integer',
    placeholder: 'N',
    env: 'AICR_MAX_NODES_PER_ENTRY',
    description: 'Most node names under each label and taint. Default: all',
  },
  ...agentOptions,
} as const satisfies OptionTable;

export const criteriaOptions = {
  service: { type: 'string', placeholder: 'NAME', description: 'Kubernetes service, such as eks' },
  accelerator: { type: 'string', aliases: ['gpu'], placeholder: 'NAME', description: 'GPU, such as h100' },
  intent: { type: 'string', short: 'i', placeholder: 'NAME', description: 'training or inference' },
  os: {
    type: 'string',
    placeholder: 'NAME',
    description: 'Operating system of the GPU nodes, such as ubuntu',
  },
  platform: { type: 'string', placeholder: 'NAME', description: 'Workload platform, such as kubeflow' },
  nodes: { type: 'integer', placeholder: 'N', description: 'Number of GPU nodes' },
  criteria: {
    type: 'string',
    short: 'c',
    placeholder: 'FILE',
    description: 'A RecipeCriteria file. It overrides what a snapshot shows, and flags override it',
  },
  strict: {
    type: 'boolean',
    description: 'Refuse a stated criterion that no overlay covers, instead of warning',
  },
} as const satisfies OptionTable;

/** Every command that reads the catalog takes these. */
export const dataOptions = {
  data: {
    type: 'string',
    placeholder: 'DIR',
    description: 'A folder of your own overlays, mixins and components, layered over the built-in catalog',
  },
  dataOnly: { type: 'boolean', description: 'Use the data folder alone, without the built-in catalog' },
} as const satisfies OptionTable;

export const recipeOption = {
  type: 'string',
  short: 'r',
  placeholder: 'FILE',
  description: 'The recipe: a file, a URL, cm://NAMESPACE/NAME, or - for standard input',
} as const;

export const snapshotOption = {
  type: 'string',
  short: 's',
  placeholder: 'FILE',
  description:
    'A snapshot to read instead of capturing one: a file, a URL, cm://NAMESPACE/NAME, or - for standard input',
} as const;

/** What a recipe is resolved from. */
export const resolutionOptions = {
  ...criteriaOptions,
  snapshot: {
    ...snapshotOption,
    description: 'Detect criteria from this snapshot, and leave out overlays whose constraints it fails',
  },
  ...dataOptions,
} as const satisfies OptionTable;

/** For the commands that judge a recipe against a snapshot. */
export const fitOptions = {
  allowMismatch: {
    type: 'boolean',
    description: "Accept a snapshot with no GPU, or with another service, GPU or OS than the recipe's",
  },
} as const satisfies OptionTable;

export const validationOptions = {
  phase: {
    type: 'list',
    commaSeparated: true,
    choices: ['readiness', 'deployment', 'performance', 'conformance', 'all'],
    description: 'Phases to run. Readiness always runs. Default: all',
  },
  noCluster: {
    type: 'boolean',
    description: 'Capture no cluster, and report the checks that need one as skipped',
  },
  skipCheck: { type: 'list', commaSeparated: true, placeholder: 'NAME', description: 'A check to leave out' },
  readOnly: { type: 'boolean', description: 'Leave out the checks that create objects in the cluster' },
  checkTimeout: {
    type: 'duration',
    description:
      "How long each check may take. Default: the catalog's, the recipe's or the check's own limit",
  },
  evidenceDir: {
    type: 'string',
    placeholder: 'DIR',
    description: 'Write a Markdown page for each conformance requirement to this folder',
  },
} as const satisfies OptionTable;

export const refusedValidationFlags = {
  '--cncf-submission':
    'Give --phase conformance and --evidence-dir, which writes a page for each requirement.',
  '--feature': "Choose conformance checks in the recipe's list, or leave some out with --skip-check.",
};

/** Every command that judges takes these. */
export const reportOptions = {
  ctrf: { type: 'string', placeholder: 'FILE', description: 'Write a CTRF report' },
  sarif: { type: 'string', placeholder: 'FILE', description: 'Write a SARIF report, for code scanning' },
  junit: { type: 'string', placeholder: 'FILE', description: 'Write a JUnit report' },
  summary: { type: 'string', placeholder: 'FILE', description: 'Write a Markdown summary' },
  clusterName: {
    type: 'string',
    placeholder: 'NAME',
    description:
      "Names the cluster in reports, and keeps its code scanning alerts apart from other clusters'",
  },
  failOnError: { type: 'boolean', default: 'true', description: 'Exit 8 if anything failed' },
} as const satisfies OptionTable;

export const reportOutputs = {
  passed: 'Number of findings that passed',
  failed: 'Number of findings that failed',
  warnings: 'Number of warnings',
  skipped: 'Number of checks that were skipped',
  ctrf: 'Path of the CTRF report, if one was written',
  sarif: 'Path of the SARIF report, if one was written',
  junit: 'Path of the JUnit report, if one was written',
  summary: 'Path of the Markdown summary, if one was written',
};

export const criteriaOutputs = {
  service: "The recipe's Kubernetes service, or `any`",
  accelerator: "The recipe's GPU, or `any`",
  os: "The recipe's operating system, or `any`",
};

export const deployerOption = {
  type: 'string',
  short: 'd',
  choices: ['helm', 'argocd', 'argocd-helm', 'flux'],
  description: 'What will deploy the bundle',
} as const;

const selector = { type: 'list', commaSeparated: true, placeholder: 'KEY=VALUE' } as const;
const toleration = { type: 'list', commaSeparated: true, placeholder: 'KEY[=VALUE]:EFFECT' } as const;

export const bundleOptions = {
  repo: {
    type: 'string',
    placeholder: 'URL',
    description: 'The Git repository that the bundle will be committed to, for Argo CD and Flux',
  },
  repoRevision: {
    type: 'string',
    placeholder: 'REF',
    description: 'Its branch, tag or commit. Default: main',
  },
  repoPath: {
    type: 'string',
    placeholder: 'DIR',
    description: "The bundle's folder in it. Default: its root",
  },
  set: {
    type: 'list',
    placeholder: 'COMPONENT:PATH=VALUE',
    description: 'Set a Helm value. The path `enabled` includes or drops the component',
  },
  setString: { type: 'list', placeholder: 'COMPONENT:PATH=TEXT', description: 'Set a Helm value as text' },
  setFile: {
    type: 'list',
    placeholder: 'COMPONENT:PATH=FILE',
    description: "Set a Helm value to a YAML or JSON file's value, or to any other file's text",
  },
  setJson: {
    type: 'list',
    placeholder: 'COMPONENT:PATH=JSON',
    description: 'Set a Helm value, such as a list or a map, from JSON',
  },
  bundler: {
    type: 'list',
    commaSeparated: true,
    aliases: ['bundlers'],
    placeholder: 'COMPONENTS',
    description: 'Bundle only these components. Default: all',
  },
  dynamic: {
    type: 'list',
    commaSeparated: true,
    placeholder: 'COMPONENT:PATH',
    description: 'Keep a value apart, to be filled in for each cluster at install time',
  },
  systemNodeSelector: { ...selector, description: 'Node label for operators and controllers' },
  systemNodeToleration: {
    ...toleration,
    description: 'Toleration for operators and controllers. Default: everything',
  },
  acceleratedNodeSelector: { ...selector, description: 'Node label for what runs on GPU nodes' },
  acceleratedNodeToleration: {
    ...toleration,
    description: 'Toleration for what runs on GPU nodes. Default: everything',
  },
  workloadSelector: { ...selector, description: 'Label of pods that node tuning must not interrupt' },
  workloadGate: {
    type: 'string',
    placeholder: 'KEY[=VALUE]:EFFECT',
    description: 'Taint that keeps workloads off a node until it is tuned',
  },
} as const satisfies OptionTable;

export const bundleOutputs = {
  bundle: 'Path of the bundle, if one was written',
  digest: "SHA-256 of the bundle's checksums.txt, which changes only when the bundle does",
};
