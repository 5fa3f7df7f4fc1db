import { defineCommand } from './command.ts';

export const options = {
  values: {
    type: 'string',
    placeholder: 'FILE',
    description:
      "NVSentinel's Helm values for preflight. Default: the quick check, in namespaces that opt in",
  },
  image: {
    type: 'string',
    placeholder: 'IMAGE',
    required: true,
    description: 'The image of this product, for the webhook and for checks that name no other',
  },
  namespace: {
    type: 'string',
    short: 'n',
    placeholder: 'NAME',
    default: 'aicr-preflight',
    description: 'Namespace of the webhook. Its pods are never checked',
  },
} as const;

export const preflightManifestsCommand = defineCommand({
  name: 'preflight manifests',
  summary: 'Print the manifests that deploy the preflight webhook',
  examples: [
    'aicr preflight manifests --image registry.example.com/aicr:1.0 | kubectl apply -f -',
    'aicr preflight manifests --values values.yaml --image registry.example.com/aicr:1.0 --namespace nvsentinel',
  ],
  options,
  outputs: {},
  run: async (values, context) =>
    (await import('./execute/preflight-manifests.ts')).executePreflightManifests(values, context),
});
