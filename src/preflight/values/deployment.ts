import { defaults } from './defaults.ts';
import type { Given } from './given.ts';

/** Refuses or warns of settings of the deployment that are each valid but cannot take effect. */
export function checkDeployment({ chart, refuse, warn }: Given): void {
  const { webhook = {}, image } = chart;
  if (image?.repository ?? image?.tag)
    warn(['image'], 'has a repository or a tag to no effect: --image names the image of the webhook');

  const port = String(webhook.port ?? defaults.webhookPort);
  const ports: [string[], string | undefined][] = [
    [['service', 'targetPort'], chart.service?.targetPort],
    [['livenessProbe', 'httpGet', 'port'], chart.livenessProbe?.httpGet?.port],
    [['readinessProbe', 'httpGet', 'port'], chart.readinessProbe?.httpGet?.port],
  ];
  for (const [path, other = port] of ports)
    if (other !== port) warn(path, `has no effect: everything is served on webhook.port, ${port}`);

  const usesCertManager = webhook.certProvider !== 'openshift-service-ca';
  const usesOwnIssuer = usesCertManager && webhook.createIssuer === false;
  if (usesOwnIssuer && !webhook.certIssuer)
    refuse(['webhook', 'createIssuer'], 'is false, and no issuer is named', 'Set webhook.certIssuer.');
  for (const key of ['certIssuer', 'caCertificateName'] as const) {
    if (webhook[key] && !usesOwnIssuer)
      warn(['webhook', key], 'has an effect only with cert-manager and createIssuer: false');
  }
  if (chart.serviceAccount?.create === false && Object.keys(chart.serviceAccount.annotations ?? {}).length)
    warn(['serviceAccount', 'annotations'], 'has no effect, as the account is not created');
  if (chart.serviceAccount?.create === false && !chart.serviceAccount.name)
    refuse(['serviceAccount', 'create'], 'is false, and no account is named', 'Set serviceAccount.name.');
}
