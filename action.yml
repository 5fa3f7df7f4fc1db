# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions
description: 'GPU Kubernetes clusters: Snapshot, resolve a recipe, validate it and bundle it, in one step'
branding:
  icon: cpu
  color: green
inputs:
  snapshot:
    description: 'A snapshot to read instead of capturing one: a file, a URL, cm://NAMESPACE/NAME, or - for standard input.'
    required: false
  recipe:
    description: A recipe to read instead of resolving one.
    required: false
  service:
    description: Kubernetes service, such as eks.
    required: false
  accelerator:
    description: GPU, such as h100.
    required: false
  intent:
    description: training or inference.
    required: false
  os:
    description: Operating system of the GPU nodes, such as ubuntu.
    required: false
  platform:
    description: Workload platform, such as kubeflow.
    required: false
  nodes:
    description: Number of GPU nodes.
    required: false
  criteria:
    description: A RecipeCriteria file. It overrides what a snapshot shows, and flags override it.
    required: false
  strict:
    description: Refuse a stated criterion that no overlay covers, instead of warning.
    required: false
    default: 'false'
  allow-fallback:
    description: Accept a recipe that is more generic because a snapshot failed an overlay's constraints.
    required: false
    default: 'false'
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
    description: Folder for the snapshot, the recipe, the reports and the bundle.
    required: false
    default: aicr-out
  deployer:
    description: 'Also write a bundle for this deployer, if validation passes. Values: helm, argocd, argocd-helm, flux.'
    required: false
  repo:
    description: The Git repository that the bundle will be committed to, for Argo CD and Flux.
    required: false
  repo-revision:
    description: 'Its branch, tag or commit. Default: main.'
    required: false
  repo-path:
    description: "The bundle's folder in it. Default: its root."
    required: false
  set:
    description: Set a Helm value. The path `enabled` includes or drops the component. One on each line.
    required: false
  set-string:
    description: Set a Helm value as text. One on each line.
    required: false
  set-file:
    description: Set a Helm value to a YAML or JSON file's value, or to any other file's text. One on each line.
    required: false
  set-json:
    description: Set a Helm value, such as a list or a map, from JSON. One on each line.
    required: false
  bundler:
    description: 'Bundle only these components. Default: all. One on each line, or separated by commas.'
    required: false
  dynamic:
    description: Keep a value apart, to be filled in for each cluster at install time. One on each line, or separated by commas.
    required: false
  system-node-selector:
    description: Node label for operators and controllers. One on each line, or separated by commas.
    required: false
  system-node-toleration:
    description: 'Toleration for operators and controllers. Default: everything. One on each line, or separated by commas.'
    required: false
  accelerated-node-selector:
    description: Node label for what runs on GPU nodes. One on each line, or separated by commas.
    required: false
  accelerated-node-toleration:
    description: 'Toleration for what runs on GPU nodes. Default: everything. One on each line, or separated by commas.'
    required: false
  workload-selector:
    description: Label of pods that node tuning must not interrupt. One on each line, or separated by commas.
    required: false
  workload-gate:
    description: Taint that keeps workloads off a node until it is tuned.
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
  snapshot:
    description: Path of the snapshot
  recipe:
    description: Path of the recipe
  service:
    description: The recipe's Kubernetes service, or `any`
  accelerator:
    description: The recipe's GPU, or `any`
  os:
    description: The recipe's operating system, or `any`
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
  bundle:
    description: Path of the bundle, if one was written
  digest:
    description: SHA-256 of the bundle's checksums.txt, which changes only when the bundle does
runs:
  using: node24
  main: dist/actions/run.cjs
  post: dist/actions/post.cjs
