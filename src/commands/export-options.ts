import type { OptionTable } from './options.ts';

export const noSink = 'none';

/** For every command that emits health events. It does so if it has a sink or an event log. */
export const exportOptions = {
  sink: {
    type: 'string',
    placeholder: 'URL',
    // So that a secret that is not set can be told from a sink that is not wanted.
    allowsEmpty: true,
    actionDefault: noSink,
    description: 'Post each event here, as a CloudEvent, or nowhere for "none"',
  },
  eventLog: {
    type: 'string',
    placeholder: 'DIR',
    description: 'Keep events in this folder until they are delivered. Default with a sink: .aicr-events',
  },
  eventLogLimit: {
    type: 'integer',
    placeholder: 'MIB',
    default: '256',
    description: 'Refuse new events once the event log holds this many MiB',
  },
  clusterName: { type: 'string', placeholder: 'NAME', description: 'Names the cluster in every event' },
  metadata: { type: 'list', placeholder: 'KEY=VALUE', description: 'Add this to every event' },
  sinkCaFile: {
    type: 'string',
    placeholder: 'FILE',
    description: 'Trust these PEM authorities for the sink and the token URL',
  },
  sinkTimeout: {
    type: 'duration',
    placeholder: 'DURATION',
    default: '30s',
    description: 'Time limit of one post',
  },
  oidcTokenUrl: { type: 'string', placeholder: 'URL', description: 'Get OAuth2 tokens for the sink here' },
  oidcClientId: { type: 'string', placeholder: 'ID', description: 'The OAuth2 client' },
  oidcClientSecret: {
    type: 'string',
    placeholder: 'SECRET',
    env: 'AICR_OIDC_CLIENT_SECRET',
    description: "The client's secret",
  },
  oidcClientSecretFile: {
    type: 'string',
    placeholder: 'FILE',
    description: "Read the client's secret from this file, anew for each token",
  },
  oidcScope: { type: 'string', placeholder: 'SCOPE', description: 'The scope to ask for' },
  exportWorkers: {
    type: 'integer',
    placeholder: 'N',
    default: '10',
    description: 'Events in flight at once. With 1 they arrive in order',
  },
  maxRetries: { type: 'integer', placeholder: 'N', default: '17', description: 'Retries of one event' },
  initialBackoff: {
    type: 'duration',
    placeholder: 'DURATION',
    default: '1s',
    description: 'Wait before the first retry; each later wait is twice as long',
  },
  maxBackoff: {
    type: 'duration',
    placeholder: 'DURATION',
    default: '5m',
    description: 'Longest wait between retries',
  },
  backfillRate: {
    type: 'integer',
    placeholder: 'N',
    default: '1000',
    description: 'Events a second, for those that were waiting when delivery began. 0 is no limit',
  },
  exportTimeout: {
    type: 'duration',
    placeholder: 'DURATION',
    default: '5m',
    description: 'Time limit for delivering the last events before the command ends. 0 is no limit',
  },
} as const satisfies OptionTable;
