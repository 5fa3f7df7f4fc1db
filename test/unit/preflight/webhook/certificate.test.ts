import { generateKeyPairSync } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCertificate } from '../../../../src/preflight/webhook/certificate.ts';
import { scratch } from '../../../support/files.ts';
import { failureOf } from '../../../support/kubeconfigs.ts';
import { hasOpenssl, selfSigned } from '../../../support/servers.ts';

function filesOf(contents) {
  const folder = scratch(contents);
  return { certFile: join(folder, 'cert'), keyFile: join(folder, 'key') };
}

const otherKey = () => generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });

describe.runIf(hasOpenssl())('a certificate', () => {
  it('is read with its expiry, and is known again while unchanged', async () => {
    const files = filesOf(selfSigned('DNS:a.test'));
    const first = await readCertificate(files);
    expect((first.expires.getTime() - Date.now()) / 86_400_000).toBeCloseTo(2, 1);
    expect(await readCertificate(files, first)).toBe(first);
  });

  it.each([
    ['no key', ({ cert }) => ({ cert }), /key: cannot read it: no such file/],
    ['an empty file', ({ key }) => ({ cert: '', key }), /cert: it cannot be used.*PEM certificate/],
    ['swapped files', ({ cert, key }) => ({ cert: key, key: cert }), /cert: it cannot be used/],
    ['half a key', ({ cert, key }) => ({ cert, key: key.subarray(0, 120) }), /key: it cannot be used/],
    ['half a chain', ({ cert, key }) => ({ cert: `${cert}${cert.subarray(0, 200)}`, key }), /cert: .*whole/],
    ['a key of another type', ({ cert }) => ({ cert, key: otherKey() }), /key: this is not the key of/],
  ])('with %s is refused, naming the file', async (_, damage, message) => {
    const pair = selfSigned('DNS:a.test');
    const error = await failureOf(readCertificate(filesOf(damage(pair))));
    expect(error).toMatchObject({ kind: 'invalid', message: expect.stringMatching(message) });
    expect(error.message).not.toContain(String(pair.key).split('\n')[1]);
  });
});
