# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions drift
description: Compare a cluster with its baseline, and keep one issue open while they differ
branding:
  icon: cpu
  color: green
inputs:
  baseline:
    description: 'The snapshot that the cluster should match: a file, a URL or cm://NAMESPACE/NAME. Required.'
    required: true
  target:
    description: 'A snapshot to read instead of capturing one: a file, a URL, cm://NAMESPACE/NAME, or - for standard input.'
    required: false
  ignore:
    description: Leave out this path and all under it. * stands for any text. One on each line, or separated by commas.
    required: false
  severity:
    description: 'Leave out changes that are less severe than this. Default: info. Values: info, warning, serious.'
    required: false
  fail-on-drift:
    description: Exit 8 on drift.
    required: false
    default: 'true'
  output:
    description: Where to keep the snapshot, which can become the next baseline.
    required: false
    default: aicr-out/snapshot.yaml
  issue:
    description: 'Keep one issue open while the cluster has drifted. It needs `issues: write`.'
    required: false
    default: 'true'
  pull-request:
    description: 'Keep one pull request that accepts the new baseline. It needs `contents: write` and `pull-requests: write`.'
    required: false
    default: 'false'
  base:
    description: "The branch that holds the baseline. Default: the repository's default branch."
    required: false
  labels:
    description: Labels for a new issue and for the pull request. One on each line, or separated by commas.
    required: false
  assignees:
    description: Logins to assign a new issue to. One on each line, or separated by commas.
    required: false
  reviewers:
    description: Logins or ORG/TEAM names to ask for a review of the pull request. One on each line, or separated by commas.
    required: false
  token:
    description: "A GitHub token. Default: in an action the workflow's own, else GITHUB_TOKEN or GH_TOKEN."
    required: false
    default: ${{ github.token }}
  repository:
    description: 'The repository to write to. Default: GITHUB_REPOSITORY.'
    required: false
  api-url:
    description: "Address of GitHub's API. Default: GITHUB_API_URL, else that of github.com."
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
    description: "Names the cluster, and keeps its issue, pull request and alerts apart from other clusters'. Default: the baseline file's path."
    required: false
  fail-on-error:
    description: Exit 8 if anything failed.
    required: false
    default: 'true'
  source:
    description: 'Capture this machine, a cluster by reading its API, or that plus a short Job on its GPU nodes. Default: cluster, unless the baseline is of one machine. Values: host, cluster, agent.'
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
  matrix:
    description: Leave it as it is. With no `cluster-name`, it gives each job of a matrix its own comment.
    required: false
    default: ${{ toJson(matrix) }}
outputs:
  status:
    description: '`passed`; `failed` if it found failures, whatever `fail-on-error` is; `error` if it could not finish'
  result:
    description: '`drift`, `unchanged`, `incomplete` if not everything could be compared, or `no-baseline`'
  changes:
    description: Number of changes
  snapshot:
    description: Path of the snapshot
  issue:
    description: 'What became of the issue: `opened`, `reopened`, `updated`, `unchanged`, `dismissed` or `closed`. Empty if there is none'
  issue-number:
    description: The issue's number
  issue-url:
    description: The issue's page
  pull-request:
    description: 'What became of the pull request: `created`, `updated`, `unchanged`, `declined`, `closed` or `none`'
  pull-request-number:
    description: The pull request's number
  pull-request-url:
    description: The pull request's page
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
  main: ../../dist/actions/drift.cjs
  post: ../../dist/actions/post.cjs
