# Generated from src/commands by `npm run build`. Do not edit.
name: aicr-actions export
description: Send failed findings and health events to an HTTP sink, as CloudEvents
branding:
  icon: cpu
  color: green
inputs:
  files:
    description: A CTRF report, whose failures are sent, or JSON lines of health events. "-" is standard input. One on each line.
    required: false
  resend:
    description: Also send the events that were set aside.
    required: false
    default: 'false'
  backfill-max-age:
    description: Leave out the events of the files that are older than this, such as 720h.
    required: false
  backfill-max-events:
    description: Take only the newest N events of the files.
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
    description: Names the cluster in every event.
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
  audit-log:
    description: Append a line for each write request to this file.
    required: false
outputs:
  status:
    description: '`passed`; `failed` if it found failures, whatever `fail-on-error` is; `error` if it could not finish'
  delivered:
    description: Number of events that the sink accepted
  pending:
    description: Number of events that wait in the event log, if no sink was given
runs:
  using: node24
  main: ../../dist/actions/export.cjs
