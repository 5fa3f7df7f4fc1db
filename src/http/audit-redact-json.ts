import { isMap } from '../documents/value.ts';
import { isSecretName, redacted, redactText as redactCommandLine, tokenPrefix } from '../host/redact.ts';

/** Fields that only point at a Secret, which is what an auditor wants to see. */
const reference = /^(secretName|secretRef|secretKeyRef|imagePullSecrets)$/;
/** Fields whose content is encoded, so that it cannot be looked into. */
const encoded = /^(binaryData|data_base64)$/;
/** Credentials that can be told by their looks: private keys, JWTs and vendors' tokens. */
const credential = new RegExp(
  String.raw`PRIVATE KEY-----|\beyJ[\w-]{8,}\.|\b(?:${tokenPrefix}|A[KS]IA)[\w-]{16}|\bBasic [\w+/]{12}`,
);

/** A copy of a JSON value without anything that is, or is named like, a secret. */
export function redactJson(value: unknown): unknown {
  if (typeof value === 'string') return redactText(value);
  if (Array.isArray(value)) {
    return value.map((item, at) => (isSecretFlag(value[at - 1]) ? redacted : redactJson(item)));
  }
  if (!isMap(value)) return value;
  if (value.kind === 'Secret' || 'stringData' in value) return redactSecret(value);
  if (value.kind === 'SecretList') return { ...value, items: redactSecret(value.items) };
  return mapFields(value, (key, item) => (isSecretField(value, key) ? hide(item) : redactJson(item)));
}

/** A Secret, or a patch of one in any form: what says which Secret and which keys stays, and no value does. */
export function redactSecret(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(redactSecret);
  if (!isMap(value)) return hide(value);
  return mapFields(value, (key, item) => {
    if (/^(apiVersion|kind|type|op|path|from|name|namespace)$/.test(key) && typeof item === 'string')
      return item;
    // kubectl keeps a copy of the whole object in an annotation.
    return key === 'metadata' ? redactSecret(item) : hide(item);
  });
}

/** Free text, such as a script or an embedded document, is dropped whole if it so much as mentions a secret. */
export function redactText(text: string): string {
  if (credential.test(text) || (/[\s=:]/.test(text) && mentionsSecret(text))) return redacted;
  return redactCommandLine(text).replace(/https?:\/\/[^\s"']+/g, (url) =>
    url.replace(/\?.*/, `?${redacted}`),
  );
}

function isSecretField(owner: Record<string, unknown>, key: string): boolean {
  if (key === 'content') return owner.encoding === 'base64' || 'message' in owner;
  // That of a taint, a selector, or a reference into a Secret.
  if (key === 'key') return !['effect', 'operator', 'name'].some((field) => field in owner);
  if (key === 'value') {
    // An environment variable or a JSON patch. A patch addresses a variable or an argument by position alone.
    const names = [owner.name, owner.key, owner.path].filter((name) => typeof name === 'string');
    return names.some(
      (name) => mentionsSecret(name) || /\/env\/\d+\/value$|\/(args|command)\/|^\/binaryData/.test(name),
    );
  }
  return encoded.test(key) || (namesSecret(key) && !reference.test(key));
}

function namesSecret(name: string): boolean {
  return isSecretName(name) || /kubeconfig|dockerconfig|assertion|bearer|jwt/i.test(name);
}

function mentionsSecret(text: string): boolean {
  return [...new Set(text.match(/[\w.-]+/g))].some(namesSecret);
}

function isSecretFlag(item: unknown): boolean {
  return typeof item === 'string' && /^--?[\w-]+$/.test(item) && namesSecret(item);
}

/** Keeps the keys, and null, which in a patch removes one. */
function hide(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(hide);
  if (isMap(value)) return mapFields(value, (_, item) => hide(item));
  return value === null || typeof value === 'boolean' ? value : redacted;
}

function mapFields(
  map: Record<string, unknown>,
  change: (key: string, item: unknown) => unknown,
): Record<string, unknown> {
  return Object.fromEntries(Object.entries(map).map(([key, item]) => [key, change(key, item)]));
}
