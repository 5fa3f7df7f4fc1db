# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions validate
description: Judge a cluster or a snapshot against a recipe's constraints and checks
branding:
  icon: cpu
  color: green
inputs:
  recipe:
    description: 'The recipe: a file, a URL, cm://NAMESPACE/NAME, or - for standard input. Required.'
    required: true
  snapshot:
    description: 'A snapshot to read instead of capturing one: a file, a URL, cm://NAMESPACE/NAME, or - for standard input.'
    required: false
  allow-mismatch:
    description: Accept a snapshot with no GPU, or with another service, GPU or OS than the recipe's.
    required: false
    default: 'false'
  phase:
    description: 'Phases to run. Readiness always runs. Default: all. Values: readiness, deployment, performance, conformance, all. One on each line, or separated by commas.'
    required: false
  no-cluster:
    description: Capture no cluster, and report the checks that need one as skipped.
    required: false
    default: 'false'
  skip-check:
    description: A check to leave out. One on each line, or separated by commas.
    required: false
  read-only:
    description: Leave out the checks that create objects in the cluster.
    required: false
    default: 'false'
  check-timeout:
    description: "How long each check may take. Default: the catalog's, the recipe's or the check's own limit."
    required: false
  evidence-dir:
    description: Write a Markdown page for each conformance requirement to this folder.
    required: false
  output:
    description: 'Where to write the CTRF report: a file or cm://NAMESPACE/NAME.'
    required: false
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
  cluster-name:
    description: Names the cluster in reports, and keeps its code scanning alerts apart from other clusters'.
    required: false
  fail-on-error:
    description: Exit 8 if anything failed.
    required: false
    default: 'true'
  source:
    description: 'Capture this machine, a cluster by reading its API, or that plus a short Job on its GPU nodes. Default: host if it has a GPU or no cluster is configured, else cluster. Values: host, cluster, agent.'
    required: false
  host-root:
    description: Read etc/ and proc/ under this folder, such as a host mounted in a container.
    required: false
  filter:
    description: 'Collect only these: k8s, gpu, os, systemd, nodetopology. One on each line, or separated by commas.'
    required: false
  exclude:
    description: Do not collect these. k8s.image and k8s.policy also spare the rights that they need. One on each line, or separated by commas.
    required: false
  require-gpu:
    description: Fail unless a GPU is found.
    required: false
    default: 'false'
  max-nodes-per-entry:
    description: 'Most node names under each label and taint. Default: all.'
    required: false
  namespace:
    description: 'Existing namespace for what the agent and the checks create. Default: default.'
    required: false
  image:
    description: "Image for the agent's Jobs, with sh and awk. Default: a pinned Debian image."
    required: false
  image-pull-secret:
    description: Secret with which to pull images. One on each line.
    required: false
  job-name:
    description: "Start of the Jobs' names. Default: aicr."
    required: false
  service-account-name:
    description: Existing service account for the agent's pods. It needs no rights, and its token is not mounted.
    required: false
  node-selector:
    description: 'Run the agent on nodes with this label. Default: GPU nodes. One on each line, or separated by commas.'
    required: false
  toleration:
    description: 'Toleration for the pods of the agent and the checks. Default: everything. One on each line, or separated by commas.'
    required: false
  timeout:
    description: "How long each of the agent's Jobs may take. Default: 5m."
    required: false
  no-cleanup:
    description: Keep what the agent and the checks create. Jobs and their logs go after a day.
    required: false
    default: 'false'
  privileged:
    description: Run the agent privileged, to reach the node's own nvidia-smi and systemd.
    required: false
    default: 'false'
  runtime-class:
    description: RuntimeClass that gives the agent nvidia-smi without privileges, such as nvidia.
    required: false
  all-nodes:
    description: Run the agent on each node, not on one of each group.
    required: false
    default: 'false'
  concurrency:
    description: 'Most Jobs at a time. Default: 10.'
    required: false
  data:
    description: A folder of your own overlays, mixins and components, layered over the built-in catalog.
    required: false
  data-only:
    description: Use the data folder alone, without the built-in catalog.
    required: false
    default: 'false'
  kubeconfig:
    description: "A kubeconfig's path, or in an action its content. Default: KUBECONFIG, ~/.kube/config, the pod's account."
    required: false
  context:
    description: The kubeconfig's context to use.
    required: false
  audit-log:
    description: Append a line for each write request to this file.
    required: false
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
  main: ../../dist/actions/validate.cjs
  post: ../../dist/actions/post.cjs
