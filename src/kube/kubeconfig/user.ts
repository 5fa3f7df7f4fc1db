import { resolve } from 'node:path';
import { invalid } from '../../core/errors.ts';
import type { Path } from '../../documents/value.ts';
import type { Credential, Obtain } from '../credentials/credentials.ts';
import type { Plugin } from '../credentials/exec.ts';
import { keyPairFault } from '../credentials/pem.ts';
import { checkToken, tokenFileSource } from '../credentials/token-file.ts';
import type { Entry } from './merge.ts';
import { readPem } from './pem-fields.ts';
import type { UserConfig } from './schema.ts';

type User = Entry<UserConfig>;

/** How a user proves who they are. As with kubectl, a credential in the file wins over a plugin. */
export function credentialSource(user: User, surroundings: Omit<Plugin, 'config' | 'at'>): Obtain {
  const { token, tokenFile, username, password = '', exec, 'auth-provider': provider } = user.config;
  if ((token && username) || (exec && provider)) {
    const both = exec && provider ? 'exec and auth-provider' : 'token and username';
    throw invalid(`the user has both ${both}`, { at: user.at(), remedy: 'Keep one.' });
  }
  // Read again on every renewal, since certificates in files are rotated.
  const withKeyPair = (credential: Credential): Credential => ({ ...credential, ...readKeyPair(user) });
  if (tokenFile) {
    const read = tokenFileSource(
      resolve(user.folder, tokenFile),
      token && checkToken(token, user.at('token')),
    );
    return () => withKeyPair(read());
  }
  if (token) return () => withKeyPair({ token: checkToken(token, user.at('token')) });
  if (username)
    return () => withKeyPair({ basic: Buffer.from(`${username}:${password}`).toString('base64') });
  if (provider?.name === 'oidc') {
    const settings = {
      config: provider.config ?? {},
      folder: user.folder,
      at: (...path: Path) => user.at('auth-provider', 'config', ...path),
    };
    let oidc: Obtain | undefined;
    return async (signal, wasRefused) => {
      oidc ??= (await import('../credentials/oidc.ts')).oidcSource(settings, surroundings);
      return withKeyPair(await oidc(signal, wasRefused));
    };
  }
  if (provider) {
    throw invalid(`the auth-provider "${provider.name}" is not supported, here or by kubectl`, {
      at: user.at('auth-provider'),
      remedy: 'Write the kubeconfig again with an exec plugin, such as gke-gcloud-auth-plugin or kubelogin.',
    });
  }
  if (!exec || readKeyPair(user)) return () => withKeyPair({});
  const command = /[/\\]/.test(exec.command) ? resolve(user.folder, exec.command) : exec.command;
  const plugin = { ...surroundings, config: { ...exec, command }, at: user.at('exec', 'command') };
  return async (signal) => (await import('../credentials/exec.ts')).runPlugin(plugin, signal);
}

function readKeyPair(user: User): Credential | undefined {
  const cert = readPem(user, 'client-certificate');
  if (cert === undefined) return undefined;
  const key = readPem(user, 'client-key');
  const fault = key === undefined ? 'the client certificate has no client-key' : keyPairFault(cert, key);
  if (!fault) return { cert, key };
  throw invalid(fault, { at: user.at(), remedy: 'Get the kubeconfig again from where it was issued.' });
}

export function impersonationHeaders(user: User): Record<string, string | string[]> {
  const { as: name, 'as-uid': uid, 'as-groups': groups = [], 'as-user-extra': extra = {} } = user.config;
  const headers: [string, string[]][] = [
    ['impersonate-user', name ? [name] : []],
    ['impersonate-uid', uid ? [uid] : []],
    ['impersonate-group', groups],
    ...Object.entries(extra).map(([key, values]): [string, string[]] => [
      `impersonate-extra-${Buffer.from(key)
        .toString('latin1')
        .replace(/[^a-z\d._-]/g, percentEncode)}`,
      values,
    ]),
  ];
  const given = headers.filter(([, values]) => values.length);
  if (given.length && !name) {
    throw invalid('as-uid, as-groups and as-user-extra need a user', { at: user.at(), remedy: 'Add "as".' });
  }
  if (given.some(([, values]) => /\p{Cc}/u.test(values.join('')))) {
    throw invalid('a name to impersonate has a control character', {
      at: user.at('as'),
      remedy: 'Remove it.',
    });
  }
  // Node writes a header's characters as single bytes, and the server reads UTF-8.
  const asBytes = (value: string): string => Buffer.from(value).toString('latin1');
  return Object.fromEntries(given.map(([header, values]) => [header, values.map(asBytes)]));
}

function percentEncode(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
