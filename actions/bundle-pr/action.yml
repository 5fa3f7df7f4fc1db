# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions bundle-pr
description: Resolve a recipe, validate it, bundle it, verify the bundle and keep one pull request with it
branding:
  icon: cpu
  color: green
inputs:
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
  snapshot:
    description: Validate against this snapshot first. With none, the pull request says "Not validated".
    required: false
  allow-fallback:
    description: Accept a recipe that is more generic because a snapshot failed an overlay's constraints.
    required: false
    default: 'false'
  allow-mismatch:
    description: Accept a snapshot with no GPU, or with another service, GPU or OS than the recipe's.
    required: false
    default: 'false'
  output:
    description: Folder on the runner for the recipe, the reports and the bundle.
    required: false
    default: aicr-out
  deployer:
    description: 'What will deploy the bundle. Values: helm, argocd, argocd-helm, flux.'
    required: false
    default: helm
  repo:
    description: 'The URL that Argo CD or Flux reads. Default: that of `repository`.'
    required: false
  repo-revision:
    description: 'Its branch, tag or commit. Default: `base`, else main.'
    required: false
  repo-path:
    description: "The bundle's folder in it. Default: `path`."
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
  path:
    description: The repository's folder for the bundle. Required.
    required: true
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
  base:
    description: "The branch to merge into. Default: the repository's default branch."
    required: false
  branch:
    description: 'The branch to commit to. Default: one under aicr/, named after the folder.'
    required: false
  allow-failed:
    description: Propose the bundle even if its validation failed.
    required: false
    default: 'false'
  prune:
    description: Also delete or replace files in the folder that no bundle put there.
    required: false
    default: 'false'
  title:
    description: "The pull request's title. Default: one that names the folder."
    required: false
  commit-message:
    description: 'The commit message. Default: the title.'
    required: false
  labels:
    description: Labels to add. One on each line, or separated by commas.
    required: false
  reviewers:
    description: Logins or ORG/TEAM names to ask for a review. One on each line, or separated by commas.
    required: false
  draft:
    description: Open the pull request as a draft.
    required: false
    default: 'false'
  dry-run:
    description: 'Write nothing: tell what would be done, and print the body.'
    required: false
    default: 'false'
  audit-log:
    description: Append a line for each write request to this file.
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
outputs:
  status:
    description: 'That of the last step that ran: `passed`, `failed` or `error`'
    value: ${{ steps.gitops-pr.outputs.status || steps.verify.outputs.status || steps.bundle.outputs.status || steps.recipe.outputs.status || steps.run.outputs.status || steps.refuse.outputs.status }}
  operation:
    description: '`created`, `updated`, `unchanged`, `closed`, `declined`, `none` or `refused`. In a dry run, what would be done'
    value: ${{ steps.gitops-pr.outputs.operation }}
  number:
    description: The pull request's number, if there is one
    value: ${{ steps.gitops-pr.outputs.number }}
  url:
    description: The pull request's page, if there is one
    value: ${{ steps.gitops-pr.outputs.url }}
  branch:
    description: The pull request's branch
    value: ${{ steps.gitops-pr.outputs.branch }}
  commit:
    description: The branch's last commit, if the pull request is open
    value: ${{ steps.gitops-pr.outputs.commit }}
  bundle:
    description: Path of the bundle, if one was written
    value: ${{ steps.run.outputs.bundle || steps.bundle.outputs.bundle }}
  digest:
    description: SHA-256 of the bundle's checksums.txt, which changes only when the bundle does
    value: ${{ steps.run.outputs.digest || steps.bundle.outputs.digest }}
  ctrf:
    description: Path of the CTRF report, if one was written
    value: ${{ steps.run.outputs.ctrf }}
  sarif:
    description: Path of the SARIF report, if one was written
    value: ${{ steps.run.outputs.sarif }}
  summary:
    description: Path of the Markdown summary, if one was written
    value: ${{ steps.run.outputs.summary }}
runs:
  using: composite
  steps:
    - id: refuse
      name: Refuse criteria beside a recipe
      if: ${{ inputs.recipe && (inputs.service || inputs.accelerator || inputs.intent || inputs.os || inputs.platform || inputs.criteria) }}
      shell: bash
      run: |
        echo '::error title=aicr-actions bundle-pr::Criteria cannot change the recipe that the input "recipe" names. Leave out one of the two.'
        echo 'status=error' >>"$GITHUB_OUTPUT"
        exit 2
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
        INPUT_PHASE: readiness
        INPUT_NO-CLUSTER: 'true'
        INPUT_OUTPUT: ${{ inputs.output || 'aicr-out' }}
        INPUT_DEPLOYER: ${{ inputs.deployer || 'helm' }}
        INPUT_REPO: ${{ inputs.repo || (inputs.deployer && inputs.deployer != 'helm' && !inputs.api-url && format('{0}/{1}.git', github.server_url, inputs.repository || github.repository)) || '' }}
        INPUT_REPO-REVISION: ${{ inputs.repo-revision || (inputs.deployer && inputs.deployer != 'helm' && inputs.base) || '' }}
        INPUT_REPO-PATH: ${{ inputs.repo-path || (inputs.deployer && inputs.deployer != 'helm' && inputs.path) || '' }}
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
        INPUT_FAIL-ON-ERROR: ${{ inputs.allow-failed != 'true' }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_DATA-ONLY: ${{ inputs.data-only }}
        INPUT_KUBECONFIG: ${{ inputs.kubeconfig }}
        INPUT_CONTEXT: ${{ inputs.context }}
        INPUT_AUDIT-LOG: ${{ inputs.audit-log }}
        INPUT_TOKEN: ''
      if: ${{ inputs.snapshot != '' }}
    - id: recipe
      name: aicr recipe
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" recipe
      env:
        INPUT_SERVICE: ${{ inputs.service }}
        INPUT_ACCELERATOR: ${{ inputs.accelerator }}
        INPUT_INTENT: ${{ inputs.intent }}
        INPUT_OS: ${{ inputs.os }}
        INPUT_PLATFORM: ${{ inputs.platform }}
        INPUT_NODES: ${{ inputs.nodes }}
        INPUT_CRITERIA: ${{ inputs.criteria }}
        INPUT_STRICT: ${{ inputs.strict }}
        INPUT_SNAPSHOT: ${{ inputs.snapshot }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_DATA-ONLY: ${{ inputs.data-only }}
        INPUT_OUTPUT: ${{ inputs.output || 'aicr-out' }}/recipe.yaml
        INPUT_KUBECONFIG: ${{ inputs.kubeconfig }}
        INPUT_CONTEXT: ${{ inputs.context }}
        INPUT_AUDIT-LOG: ${{ inputs.audit-log }}
      if: ${{ inputs.snapshot == '' && inputs.recipe == '' }}
    - id: bundle
      name: aicr bundle
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" bundle
      env:
        INPUT_RECIPE: ${{ inputs.recipe || steps.recipe.outputs.recipe }}
        INPUT_OUTPUT: ${{ inputs.output || 'aicr-out' }}/bundle
        INPUT_DEPLOYER: ${{ inputs.deployer || 'helm' }}
        INPUT_REPO: ${{ inputs.repo || (inputs.deployer && inputs.deployer != 'helm' && !inputs.api-url && format('{0}/{1}.git', github.server_url, inputs.repository || github.repository)) || '' }}
        INPUT_REPO-REVISION: ${{ inputs.repo-revision || (inputs.deployer && inputs.deployer != 'helm' && inputs.base) || '' }}
        INPUT_REPO-PATH: ${{ inputs.repo-path || (inputs.deployer && inputs.deployer != 'helm' && inputs.path) || '' }}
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
        INPUT_NODES: ${{ inputs.nodes }}
        INPUT_SNAPSHOT: ${{ inputs.snapshot }}
        INPUT_ALLOW-MISMATCH: ${{ inputs.allow-mismatch }}
        INPUT_DATA: ${{ inputs.data }}
        INPUT_DATA-ONLY: ${{ inputs.data-only }}
        INPUT_KUBECONFIG: ${{ inputs.kubeconfig }}
        INPUT_CONTEXT: ${{ inputs.context }}
        INPUT_AUDIT-LOG: ${{ inputs.audit-log }}
        INPUT_TOKEN: ''
      if: ${{ inputs.snapshot == '' }}
    - id: verify
      name: aicr verify
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" verify
      env:
        INPUT_BUNDLE: ${{ steps.run.outputs.bundle || steps.bundle.outputs.bundle }}
        INPUT_DIGEST: ${{ steps.run.outputs.digest || steps.bundle.outputs.digest }}
        INPUT_DATA: ''
        INPUT_DATA-ONLY: ''
        INPUT_TOKEN: ''
    - id: gitops-pr
      name: aicr gitops-pr
      shell: bash
      run: exec bash "$GITHUB_ACTION_PATH/../step.sh" gitops-pr
      env:
        INPUT_BUNDLE: ${{ steps.run.outputs.bundle || steps.bundle.outputs.bundle }}
        INPUT_PATH: ${{ inputs.path }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_REPOSITORY: ${{ inputs.repository }}
        INPUT_API-URL: ${{ inputs.api-url }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_BRANCH: ${{ inputs.branch }}
        INPUT_VALIDATION: ${{ steps.run.outputs.ctrf }}
        INPUT_ALLOW-FAILED: ${{ inputs.allow-failed }}
        INPUT_PRUNE: ${{ inputs.prune }}
        INPUT_TITLE: ${{ inputs.title }}
        INPUT_COMMIT-MESSAGE: ${{ inputs.commit-message }}
        INPUT_LABELS: ${{ inputs.labels }}
        INPUT_REVIEWERS: ${{ inputs.reviewers }}
        INPUT_DRAFT: ${{ inputs.draft }}
        INPUT_DRY-RUN: ${{ inputs.dry-run }}
        INPUT_AUDIT-LOG: ${{ inputs.audit-log }}
