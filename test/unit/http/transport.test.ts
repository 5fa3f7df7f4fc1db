import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createTransport, readBody } from '../../../src/http/transport.ts';
import { hasOpenssl, listen, selfSigned, socksProxy, tunnelProxy } from '../../support/servers.ts';

function open(options = {}) {
  const transport = createTransport({ env: {}, ...options });
  onTestFinished(() => transport.close());
  return transport;
}

const get = async (transport, url) => text((await transport.request({ url })).body);
const hello = (_, response) => response.end('hello');

describe('requests', () => {
  it('sends the body of a DELETE, and not the password in the URL', async () => {
    const { host } = await listen(
      http.createServer(async (request, response) => {
        response.end(JSON.stringify([request.method, request.headers.authorization, await text(request)]));
      }),
    );
    const response = await open().request({ method: 'delete', url: `http://u:p@${host}/`, body: 'é' });
    expect(JSON.parse(await text(response.body))).toEqual(['DELETE', null, 'é']);
  });

  it('reuses a connection, follows no redirect, and hangs up when closed', async () => {
    const server = http.createServer((_, response) =>
      response.writeHead(302, { location: '/b' }).end('moved'),
    );
    const { host, sockets } = await listen(server);
    const transport = open();
    for (let round = 0; round < 3; round++) expect(await get(transport, `http://${host}/`)).toBe('moved');
    expect(sockets).toHaveLength(1);
    transport.close();
    await once(sockets[0], 'close');
  });

  it('ends a wait for the headers or for the body with the reason of the signal', async () => {
    const server = http.createServer((request, response) => request.url === '/body' && response.write('a'));
    const { host } = await listen(server);
    const reason = new Error('enough');
    const [early, late] = [new AbortController(), new AbortController()];
    server.once('request', () => early.abort(reason));
    await expect(open().request({ url: `http://${host}/`, signal: early.signal })).rejects.toBe(reason);
    const reading = readBody(await open().request({ url: `http://${host}/body`, signal: late.signal }), 99);
    late.abort(reason);
    await expect(reading).rejects.toBe(reason);
  });

  it('reads a body up to exactly the limit', async () => {
    const url = `http://${(await listen(http.createServer(hello))).host}/`;
    expect(String(await readBody(await open().request({ url }), 5))).toBe('hello');
    expect(await readBody(await open().request({ url }), 4)).toBeUndefined();
  });
});

describe.skipIf(!hasOpenssl())('TLS', () => {
  it('checks the authority and the name, unless told not to', async () => {
    const pair = selfSigned('DNS:api.test');
    const url = `https://${(await listen(https.createServer(pair, hello))).host}/`;
    await expect(get(open(), url)).rejects.toThrow(/self.signed/);
    await expect(get(open({ tls: { ca: pair.cert } }), url)).rejects.toThrow('altnames');
    expect(await get(open({ tls: { ca: pair.cert, servername: 'api.test' } }), url)).toBe('hello');
    expect(await get(open({ tls: { insecure: true } }), url)).toBe('hello');
  });

  it('tunnels once through the proxy of the environment, with a client certificate', async () => {
    const [pair, client] = [selfSigned('DNS:api.test'), selfSigned('DNS:client')];
    const { port } = await listen(https.createServer({ ...pair, ca: client.cert, requestCert: true }, hello));
    const proxy = await tunnelProxy(port);
    const transport = open({
      env: { HTTPS_PROXY: `u:p%40@${proxy.host}` },
      tls: { ca: pair.cert, ...client },
    });
    for (let round = 0; round < 2; round++) expect(await get(transport, 'https://api.test/')).toBe('hello');
    expect(proxy.seen).toEqual([['api.test:443', `Basic ${btoa('u:p@')}`]]);
  });

  it.each([
    ['IP:127.0.0.1', 'hello'],
    ['DNS:localhost', expect.stringContaining('altnames')],
  ])("checks a tunnelled address against the server's name, given %s", async (names, outcome) => {
    const pair = selfSigned(names);
    const { host, port } = await listen(https.createServer(pair, hello));
    const proxyUrl = `http://localhost:${(await tunnelProxy(port)).port}`;
    const result = get(open({ proxyUrl, tls: { ca: pair.cert } }), `https://${host}/`);
    expect(await result.catch(String)).toEqual(outcome);
  });

  it("trusts an HTTPS proxy that the server's authority vouches for, and no stranger", async () => {
    const [pair, ofProxy] = [selfSigned('DNS:api.test'), selfSigned('IP:127.0.0.1')];
    const { port } = await listen(https.createServer(pair, hello));
    const proxy = await tunnelProxy(port, https.createServer(ofProxy));
    const through = (ca) =>
      get(open({ proxyUrl: `https://${proxy.host}`, tls: { ca } }), 'https://api.test/');
    await expect(through(pair.cert)).rejects.toThrow(/self.signed/);
    expect(proxy.seen).toEqual([]);
    expect(await through(`${pair.cert}${ofProxy.cert}`)).toBe('hello');
  });

  it('lets a SOCKS 5 proxy resolve the name', async () => {
    const pair = selfSigned('DNS:api.test');
    const { port } = await listen(https.createServer(pair, hello));
    const proxy = await socksProxy(port);
    const transport = open({ proxyUrl: `socks5://${proxy.host}`, tls: { ca: pair.cert } });
    expect(await get(transport, 'https://api.test/')).toBe('hello');
    expect(proxy.seen).toEqual(['api.test']);
  });
});

describe('proxies', () => {
  it('hands plain HTTP to the proxy with the whole URL', async () => {
    const { host } = await listen(http.createServer((request, response) => response.end(request.url)));
    const transport = open({ env: { http_proxy: host } });
    for (const url of ['http://api.test/a?b=c', 'http://api.test:81/'])
      expect(await get(transport, url)).toBe(url);
  });

  it("does not pass the proxy's refusal off as the server's", async () => {
    const server = http.createServer().on('connect', (_, socket) => socket.end('HTTP/1.1 403 No\r\n\r\n'));
    const transport = open({ proxyUrl: (await listen(server)).host });
    await expect(get(transport, 'https://api.test/')).rejects.toThrow(
      'proxy refused the connection with HTTP 403',
    );
  });

  it('gives up on a silent proxy, and hangs up', async () => {
    const controller = new AbortController();
    const server = net.createServer((socket) =>
      socket.on('data', () => controller.abort(new Error('enough'))),
    );
    const { host, sockets } = await listen(server);
    const transport = open({ proxyUrl: host });
    await expect(transport.request({ url: 'https://api.test/', signal: controller.signal })).rejects.toThrow(
      'enough',
    );
    await vi.waitFor(() => expect(sockets[0].destroyed).toBe(true), 5000);
  });
});
