# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions lint
description: Check a data folder or a recipe file, and show each problem on its line
branding:
  icon: cpu
  color: green
inputs:
  path:
    description: 'A data folder, or a recipe: a file, a URL, cm://NAMESPACE/NAME, or - for standard input.'
    required: false
  data:
    description: A folder of your own overlays, mixins and components, layered over the built-in catalog.
    required: false
  data-only:
    description: Use the data folder alone, without the built-in catalog.
    required: false
    default: 'false'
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
  main: ../../dist/actions/lint.cjs
