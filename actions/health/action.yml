# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions health
description: Judge the health of workloads and other objects, down to the root cause
branding:
  icon: cpu
  color: green
inputs:
  resources:
    description: "What to judge, named as for kubectl. Default: the namespace's workloads. One on each line, or separated by commas."
    required: false
  namespace:
    description: "Where to look. Default: the kubeconfig's namespace."
    required: false
  all-namespaces:
    description: Look in every namespace.
    required: false
    default: 'false'
  selector:
    description: Only objects with these labels, such as app=web.
    required: false
  recipe:
    description: Judge the workloads of each of this recipe's enabled components.
    required: false
  filename:
    description: Judge the objects in this file, with no cluster. - is standard input. One on each line.
    required: false
  rules:
    description: Condition rules for kinds of your own. One on each line.
    required: false
  grace:
    description: How long a state that is normal at start-up, such as Unschedulable, is not an error.
    required: false
    default: 3m
  log-lines:
    description: Lines to show of a failing container's log. 0 reads no log.
    required: false
    default: '5'
  wait-ok:
    description: Wait until everything is Ok.
    required: false
    default: 'false'
  wait-progress:
    description: Wait until nothing is progressing or Unknown, whatever the result.
    required: false
    default: 'false'
  wait-forever:
    description: Log changes until the timeout, and judge then.
    required: false
    default: 'false'
  timeout:
    description: 'The longest wait. Default: 10m.'
    required: false
  stable-for:
    description: What is waited for must hold this long without a break.
    required: false
  output:
    description: Write the trees to this file.
    required: false
  format:
    description: 'Output format. Default: json or yaml for a file with that suffix, else tree. Values: tree, json, yaml.'
    required: false
  show-healthy:
    description: Expand what is Ok too, and fold nothing.
    required: false
    default: 'false'
  show-group:
    description: Show each kind's API group.
    required: false
    default: 'false'
  policy:
    description: "CEL policies: NVSentinel's Helm values, or a list of policies. One on each line."
    required: false
  builtin-policies:
    description: Add the built-in policies for GPU nodes.
    required: false
    default: 'false'
  state:
    description: Remember here what the policies found unhealthy, so that only changes become events.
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
  output:
    description: Path of the trees, if they were written
  events:
    description: Number of events that the policies emitted
runs:
  using: node24
  main: ../../dist/actions/health.cjs
