import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import https from 'node:https';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { createTransport } from '../../../src/http/transport.ts';
import { scratch } from '../../support/files.ts';
import { hasOpenssl, listen } from '../../support/servers.ts';

it.runIf(hasOpenssl())('trusts an intermediate authority without its root, and not its sibling', async () => {
  const cwd = scratch();
  const issue = (name, issuer = undefined) => {
    const signed = issuer ? ` -CA ${issuer}.crt -CAkey ${issuer}.key` : '';
    const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1 -keyout ${name}.key -out ${name}.crt${signed}`;
    execFileSync('openssl', command.split(' '), { cwd, stdio: 'pipe' });
    return { cert: readFileSync(join(cwd, `${name}.crt`)), key: readFileSync(join(cwd, `${name}.key`)) };
  };
  issue('root');
  const [middle, sibling] = [issue('middle', 'root'), issue('sibling', 'root')];
  const { host } = await listen(
    https.createServer(issue('server', 'middle'), (_, response) => response.end()),
  );
  const get = ({ cert }) =>
    createTransport({ tls: { ca: cert }, env: {} }).request({ url: `https://${host}` });
  expect((await get(middle)).status).toBe(200);
  await expect(get(sibling)).rejects.toThrow(/certificate/);
});
