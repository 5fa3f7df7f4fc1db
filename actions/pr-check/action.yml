# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions pr-check
description: Validate a cluster, and report in a pull request comment, code scanning and an artifact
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
    default: 'true'
  token:
    description: The GitHub token for the comment.
    required: false
    default: ${{ github.token }}
  matrix:
    description: Leave it as it is. With no `cluster-name`, it gives each job of a matrix its own comment.
    required: false
    default: ${{ toJson(matrix) }}
  upload-sarif:
    description: 'Send the findings to code scanning. It needs `security-events: write`.'
    required: false
    default: 'true'
  upload-artifact:
    description: Keep the reports, the recipe and any bundle as an artifact of the run.
    required: false
    default: 'true'
  artifact-name:
    description: "The artifact's name. Default: aicr, or aicr-NAME with `cluster-name`."
    required: false
outputs:
  status:
    description: '`passed`; `failed` if it found failures, whatever `fail-on-error` is; `error` if it could not finish'
    value: ${{ steps.run.outputs.status }}
  snapshot:
    description: Path of the snapshot
    value: ${{ steps.run.outputs.snapshot }}
  recipe:
    description: Path of the recipe
    value: ${{ steps.run.outputs.recipe }}
  service:
    description: The recipe's Kubernetes service, or `any`
    value: ${{ steps.run.outputs.service }}
  accelerator:
    description: The recipe's GPU, or `any`
    value: ${{ steps.run.outputs.accelerator }}
  os:
    description: The recipe's operating system, or `any`
    value: ${{ steps.run.outputs.os }}
  passed:
    description: Number of findings that passed
    value: ${{ steps.run.outputs.passed }}
  failed:
    description: Number of findings that failed
    value: ${{ steps.run.outputs.failed }}
  warnings:
    description: Number of warnings
    value: ${{ steps.run.outputs.warnings }}
  skipped:
    description: Number of checks that were skipped
    value: ${{ steps.run.outputs.skipped }}
  ctrf:
    description: Path of the CTRF report, if one was written
    value: ${{ steps.run.outputs.ctrf }}
  sarif:
    description: Path of the SARIF report, if one was written
    value: ${{ steps.run.outputs.sarif }}
  junit:
    description: Path of the JUnit report, if one was written
    value: ${{ steps.run.outputs.junit }}
  summary:
    description: Path of the Markdown summary, if one was written
    value: ${{ steps.run.outputs.summary }}
  bundle:
    description: Path of the bundle, if one was written
    value: ${{ steps.run.outputs.bundle }}
  digest:
    description: SHA-256 of the bundle's checksums.txt, which changes only when the bundle does
    value: ${{ steps.run.outputs.digest }}
runs:
  using: composite
  steps:
    - id: run
      name: aicr run
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" run
      env:
        INPUT_SNAPSHOT: ${{ inputs.snapshot }}
        INPUT_RECIPE: ${{ inputs.recipe }}
        INPUT_SERVICE: ${{ inputs.service }}
        INPUT_ACCELERATOR: ${{ inputs.accelerator }}
        INPUT_INTENT: ${{ inputs.intent }}
        INPUT_OS: ${{ inputs.os }}
        INPUT_PLATFORM: ${{ inputs.platform }}
        INPUT_NODES: ${{ inputs.nodes }}
        INPUT_CRITERIA: ${{ inputs.criteria }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_ALLOW-FALLBACK: ${{ inputs.allow-fallback }}
        INPUT_ALLOW-MISMATCH: ${{ inputs.allow-mismatch }}
        INPUT_PHASE: ${{ inputs.phase }}
        INPUT_NO-CLUSTER: ${{ inputs.no-cluster }}
        INPUT_SKIP-CHECK: ${{ inputs.skip-check }}
        INPUT_READ-ONLY: ${{ inputs.read-only }}
        INPUT_CHECK-TIMEOUT: ${{ inputs.check-timeout }}
        INPUT_EVIDENCE-DIR: ${{ inputs.evidence-dir }}
        INPUT_OUTPUT: ${{ inputs.output || 'aicr-out' }}
        INPUT_DEPLOYER: ${{ inputs.deployer }}
        INPUT_REPO: ${{ inputs.repo }}
        INPUT_REPO-REVISION: ${{ inputs.repo-revision }}
        INPUT_REPO-PATH: ${{ inputs.repo-path }}
        INPUT_SET: ${{ inputs.set }}
        INPUT_SET-STRING: ${{ inputs.set-string }}
        INPUT_SET-FILE: ${{ inputs.set-file }}
        INPUT_SET-JSON: ${{ inputs.set-json }}
        INPUT_BUNDLER: ${{ inputs.bundler }}
        INPUT_DYNAMIC: ${{ inputs.dynamic }}
        INPUT_SYSTEM-NODE-SELECTOR: ${{ inputs.system-node-selector }}
        INPUT_SYSTEM-NODE-TOLERATION: ${{ inputs.system-node-toleration }}
        INPUT_ACCELERATED-NODE-SELECTOR: ${{ inputs.accelerated-node-selector }}
        INPUT_ACCELERATED-NODE-TOLERATION: ${{ inputs.accelerated-node-toleration }}
        INPUT_WORKLOAD-SELECTOR: ${{ inputs.workload-selector }}
        INPUT_WORKLOAD-GATE: ${{ inputs.workload-gate }}
        INPUT_CTRF: ${{ inputs.ctrf }}
        INPUT_SARIF: ${{ inputs.sarif }}
        INPUT_JUNIT: ${{ inputs.junit }}
        INPUT_SUMMARY: ${{ inputs.summary }}
        INPUT_CLUSTER-NAME: ${{ inputs.cluster-name }}
        INPUT_FAIL-ON-ERROR: ${{ inputs.fail-on-error || 'true' }}
        INPUT_SOURCE: ${{ inputs.source }}
        INPUT_HOST-ROOT: ${{ inputs.host-root }}
        INPUT_FILTER: ${{ inputs.filter }}
        INPUT_EXCLUDE: ${{ inputs.exclude }}
        INPUT_REQUIRE-GPU: ${{ inputs.require-gpu }}
        INPUT_MAX-NODES-PER-ENTRY: ${{ inputs.max-nodes-per-entry }}
        INPUT_NAMESPACE: ${{ inputs.namespace }}
        INPUT_IMAGE: ${{ inputs.image }}
        INPUT_IMAGE-PULL-SECRET: ${{ inputs.image-pull-secret }}
        INPUT_JOB-NAME: ${{ inputs.job-name }}
        INPUT_SERVICE-ACCOUNT-NAME: ${{ inputs.service-account-name }}
        INPUT_NODE-SELECTOR: ${{ inputs.node-selector }}
        INPUT_TOLERATION: ${{ inputs.toleration }}
        INPUT_TIMEOUT: ${{ inputs.timeout }}
        INPUT_NO-CLEANUP: ${{ inputs.no-cleanup }}
        INPUT_PRIVILEGED: ${{ inputs.privileged }}
        INPUT_RUNTIME-CLASS: ${{ inputs.runtime-class }}
        INPUT_ALL-NODES: ${{ inputs.all-nodes }}
        INPUT_CONCURRENCY: ${{ inputs.concurrency }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_DATA-ONLY: ${{ inputs.data-only }}
        INPUT_KUBECONFIG: ${{ inputs.kubeconfig }}
        INPUT_CONTEXT: ${{ inputs.context }}
        INPUT_AUDIT-LOG: ${{ inputs.audit-log }}
        INPUT_COMMENT: ${{ inputs.comment || 'true' }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_MATRIX: ${{ inputs.matrix }}
    - name: Remove what a killed run left in the cluster
      if: ${{ always() && steps.run.outputs.saved-runs != '' }}
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" post
      env:
        SAVED_RUNS: ${{ steps.run.outputs.saved-runs }}
    - id: artifact
      if: ${{ !cancelled() && inputs.upload-artifact != 'false' && steps.run.outputs.sarif != '' }}
      continue-on-error: true
      uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f
      with:
        name: ${{ inputs.artifact-name || (inputs.cluster-name && format('aicr-{0}', inputs.cluster-name)) || 'aicr' }}
        path: |
          ${{ steps.run.outputs.ctrf }}
          ${{ steps.run.outputs.sarif }}
          ${{ steps.run.outputs.junit }}
          ${{ steps.run.outputs.summary }}
          ${{ steps.run.outputs.recipe }}
          ${{ steps.run.outputs.bundle }}
        include-hidden-files: true
    - name: Explain a failed artifact upload
      if: ${{ !cancelled() && steps.artifact.outcome == 'failure' }}
      shell: bash
      run: "echo '::warning title=aicr-actions pr-check::The artifact was not uploaded. Each use in a run needs its own cluster-name or artifact-name. On GitHub Enterprise Server, set upload-artifact: false. The verdict stands.'"
    - id: sarif
      if: ${{ !cancelled() && inputs.upload-sarif != 'false' && steps.run.outputs.sarif != '' }}
      continue-on-error: true
      uses: github/codeql-action/upload-sarif@8aad20d150bbac5944a9f9d289da16a4b0d87c1e
      with:
        sarif_file: ${{ steps.run.outputs.sarif }}
    - name: Explain a failed sarif upload
      if: ${{ !cancelled() && steps.sarif.outcome == 'failure' }}
      shell: bash
      run: 'echo ''::warning title=aicr-actions pr-check::The findings did not reach code scanning. It needs "security-events: write", and in a private repository "actions: read" and GitHub Code Security. Without those, set upload-sarif: false. The verdict stands.'''
