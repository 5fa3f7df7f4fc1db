import http from 'node:http';
import type { RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { systemCodeOf } from '../core/errors.ts';
import { hostOf } from './proxy.ts';

/** Certificates and keys are PEM. */
export interface TlsSettings {
  /** Replaces the system's authorities. */
  ca?: string | Buffer;
  cert?: string | Buffer;
  key?: string | Buffer;
  /** The name to ask for and to check the certificate against, in place of the URL's host. */
  servername?: string;
  insecure?: boolean;
}

/** The event by which a request tells its agent to stop waiting for a proxy. */
export const abandoned = 'abandoned';

interface ProxyAgent extends http.Agent {
  connect(request: http.ClientRequest, options: never): Promise<unknown>;
}

type ProxyConnection = Pick<RequestOptions, 'signal' | 'ca' | 'allowPartialTrustChain'>;

const unknownAuthority = /SELF_SIGNED|^UNABLE_TO_(?:GET_ISSUER|VERIFY)/;

/** A pool of connections for URLs of this scheme. */
export async function createAgent(
  url: URL,
  proxy: URL | undefined,
  { ca }: TlsSettings,
): Promise<http.Agent> {
  const secure = url.protocol === 'https:';
  const pool = { keepAlive: true };
  if (!proxy) return secure ? new (await import('node:https')).Agent(pool) : new http.Agent(pool);
  const create = await loadProxyAgent(proxy, secure);
  // An agent takes one signal for all its sockets, so each is opened by an agent of its own.
  // Otherwise a proxy that never answers would keep the process alive.
  const connect: ProxyAgent['connect'] = (request, options) => {
    const controller = new AbortController();
    request.once(abandoned, () => {
      controller.abort();
    });
    const { signal } = controller;
    return create({ signal })
      .connect(request, options)
      .catch((error: unknown) => {
        // kubectl checks an HTTPS proxy against the server's authority. Node cannot add one to the system's.
        if (ca === undefined || !unknownAuthority.test(systemCodeOf(error) ?? '')) throw error;
        return create({ signal, ca, allowPartialTrustChain: true }).connect(request, options);
      });
  };
  // Without `protocol`, these agents guess the scheme from the call stack.
  return Object.assign(create(), { protocol: url.protocol, connect });
}

async function loadProxyAgent(
  proxy: URL,
  secure: boolean,
): Promise<(connection?: ProxyConnection) => ProxyAgent> {
  if (proxy.protocol.startsWith('socks')) {
    const { SocksProxyAgent } = await import('socks-proxy-agent');
    // As with kubectl, the proxy resolves names under either scheme.
    const resolving = proxy.href.replace(/^socks5:/, 'socks5h:');
    // It takes no signal, and gives up by itself after 30 seconds.
    return () => new SocksProxyAgent(resolving, { keepAlive: true });
  }
  const Agent = secure
    ? (await import('https-proxy-agent')).HttpsProxyAgent
    : (await import('http-proxy-agent')).HttpProxyAgent;
  return (connection) => new Agent(proxy, { keepAlive: true, ...connection });
}

export async function tlsOptions(url: URL, settings: TlsSettings): Promise<RequestOptions> {
  const { checkServerIdentity } = await import('node:tls');
  const { ca, cert, key, servername, insecure } = settings;
  const name = servername || hostOf(url);
  return {
    ca,
    // Go trusts each certificate that it is given. OpenSSL would want the root above an intermediate one.
    allowPartialTrustChain: ca !== undefined,
    cert,
    key,
    servername: isIP(name) ? '' : name,
    rejectUnauthorized: !insecure,
    // In a tunnel to an IP address, Node would check the certificate against the proxy's name.
    checkServerIdentity: (_, certificate) => checkServerIdentity(name, certificate),
  };
}
