import { defineCommand } from './command.ts';
import { clusterOptions } from './shared-options.ts';

const file = { type: 'string', placeholder: 'FILE' } as const;

export const options = {
  values: { ...file, description: "NVSentinel's Helm values for preflight. Default: the built-in ones" },
  image: {
    type: 'string',
    placeholder: 'IMAGE',
    description: 'The image of this product, for checks that name no other',
  },
  tlsCertFile: { ...file, required: true, description: 'The certificate chain, read again when it changes' },
  tlsKeyFile: { ...file, required: true, description: "The certificate's private key" },
  port: {
    type: 'integer',
    placeholder: 'PORT',
    description: 'Serve here, or on any free port for 0. Default: webhook.port of the values, or 8443',
  },
  bindAddress: {
    type: 'string',
    placeholder: 'HOST',
    description: 'Listen on this address only. Default: every address',
  },
  shutdownDelay: {
    type: 'duration',
    placeholder: 'DURATION',
    default: '4s',
    description: 'After a signal, serve on for this long while unready. At most 4s',
  },
  ...clusterOptions,
} as const;

export const preflightWebhookCommand = defineCommand({
  name: 'preflight webhook',
  summary: 'Serve the admission webhook that adds preflight checks to GPU pods',
  examples: ['aicr preflight webhook --values values.yaml --tls-cert-file tls.crt --tls-key-file tls.key'],
  options,
  outputs: {},
  runsUntilStopped: true,
  run: async (values, context) =>
    (await import('./execute/preflight-webhook.ts')).executePreflightWebhook(values, context),
});
