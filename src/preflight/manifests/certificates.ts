import type { ChartValues } from '../values/schema.ts';
import { metadataOf, secretNameOf, type Target } from './target.ts';

export interface Certificates {
  objects: object[];
  serviceAnnotations?: Record<string, string>;
  /** These have the registration's `caBundle` filled in. */
  registrationAnnotations: Record<string, string>;
}

export function certificatesFor(target: Target, webhook: ChartValues['webhook'] = {}): Certificates {
  const { name, namespace } = target;
  if (webhook.certProvider === 'openshift-service-ca') {
    return {
      objects: [],
      serviceAnnotations: { 'service.beta.openshift.io/serving-cert-secret-name': secretNameOf(target) },
      registrationAnnotations: { 'service.beta.openshift.io/inject-cabundle': 'true' },
    };
  }
  const object = (kind: string, objectName: string, spec: object): object => ({
    apiVersion: 'cert-manager.io/v1',
    kind,
    metadata: metadataOf(target, objectName),
    spec,
  });
  const serving = (issuer: string): object =>
    object('Certificate', name, {
      secretName: secretNameOf(target),
      dnsNames: [`${name}.${namespace}.svc`],
      privateKey: { algorithm: 'ECDSA' },
      issuerRef: { kind: 'Issuer', name: issuer },
    });
  const trusting = (certificate: string): Record<string, string> => ({
    'cert-manager.io/inject-ca-from': `${namespace}/${certificate}`,
  });
  if (webhook.createIssuer === false && webhook.certIssuer) {
    const { certIssuer, caCertificateName = '' } = webhook;
    return { objects: [serving(certIssuer)], registrationAnnotations: trusting(caCertificateName || name) };
  }
  // The API server trusts a lasting CA, so it accepts both the old and the new certificate during a renewal.
  const [root, authority] = [`${name}-root`, `${name}-ca`];
  return {
    objects: [
      object('Issuer', root, { selfSigned: {} }),
      object('Certificate', authority, {
        isCA: true,
        commonName: authority,
        secretName: authority,
        duration: '87600h',
        privateKey: { algorithm: 'ECDSA', rotationPolicy: 'Never' },
        issuerRef: { kind: 'Issuer', name: root },
      }),
      object('Issuer', authority, { ca: { secretName: authority } }),
      serving(authority),
    ],
    registrationAnnotations: trusting(authority),
  };
}
