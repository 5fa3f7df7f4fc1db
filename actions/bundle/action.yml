# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions bundle
description: Write the values, manifests and scripts that deploy a recipe
branding:
  icon: cpu
  color: green
inputs:
  recipe:
    description: 'The recipe: a file, a URL, cm://NAMESPACE/NAME, or - for standard input. Required.'
    required: true
  output:
    description: Folder for the bundle, or oci://REGISTRY/REPOSITORY[:TAG] to push it.
    required: false
    default: bundle
  deployer:
    description: 'What will deploy the bundle. Values: helm, argocd, argocd-helm, flux.'
    required: false
    default: helm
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
  nodes:
    description: Number of GPU nodes, for components that size themselves by it.
    required: false
  snapshot:
    description: Judge the recipe's constraints and the final values against this snapshot first.
    required: false
  allow-mismatch:
    description: Accept a snapshot with no GPU, or with another service, GPU or OS than the recipe's.
    required: false
    default: 'false'
  fail-on-error:
    description: Write nothing and exit 8 if the snapshot fails.
    required: false
    default: 'true'
  plain-http:
    description: Reach the registry over HTTP, with no encryption.
    required: false
    default: 'false'
  insecure-tls:
    description: Do not check the registry's certificate.
    required: false
    default: 'false'
  image-refs:
    description: Write the pushed manifest's digest to this file.
    required: false
  push-timeout:
    description: 'Time limit of the push. Default: 2m.'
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
  cluster-name:
    description: Names the cluster in the comment, and keeps it apart from other clusters' comments.
    required: false
  matrix:
    description: Leave it as it is. With no `cluster-name`, it gives each job of a matrix its own comment.
    required: false
    default: ${{ toJson(matrix) }}
outputs:
  status:
    description: '`passed`; `failed` if it found failures, whatever `fail-on-error` is; `error` if it could not finish'
  bundle:
    description: Path of the bundle, if one was written
  digest:
    description: SHA-256 of the bundle's checksums.txt, which changes only when the bundle does
  reference:
    description: The pushed bundle as REGISTRY/REPOSITORY:TAG@DIGEST, if the output is oci://
  manifest-digest:
    description: Digest of the pushed manifest, if the output is oci://
  components:
    description: Number of components
  files:
    description: Number of files
runs:
  using: node24
  main: ../../dist/actions/bundle.cjs
