import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import net from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from './files.ts';

/** Runs a server on loopback until the test ends. Gives `{ host, port, sockets }`, with every socket it accepted. */
export async function listen(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => undefined)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    server.close();
  });
  const { port } = server.address();
  return { host: `127.0.0.1:${port}`, port, sockets };
}

/** A self-signed `{ cert, key }` for names such as `DNS:a.test,IP:127.0.0.1`. */
export function selfSigned(names) {
  const cwd = scratch();
  const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test -addext subjectAltName=${names} -keyout key -out cert`;
  execFileSync('openssl', command.split(' '), { cwd, stdio: 'pipe' });
  return { cert: readFileSync(join(cwd, 'cert')), key: readFileSync(join(cwd, 'key')) };
}

/** Whether `selfSigned` can work here. */
export function hasOpenssl() {
  try {
    execFileSync('openssl', ['version'], { stdio: 'pipe' });
    return true;
  } catch {
    return false;
  }
}

/** A proxy that notes each target, and leads every tunnel to `port` on loopback. */
export async function tunnelProxy(port, server = http.createServer()) {
  const seen = [];
  server.on('connect', (request, socket) => {
    seen.push([request.url, request.headers['proxy-authorization']]);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    relay(socket, port);
  });
  return { ...(await listen(server)), seen };
}

function relay(socket, port) {
  const upstream = net.connect(port, '127.0.0.1').on('error', () => socket.destroy());
  socket.pipe(upstream).pipe(socket);
}

/** The same for SOCKS 5, for targets given by name. */
export async function socksProxy(port) {
  const seen = [];
  const server = net.createServer(async (socket) => {
    await once(socket, 'data');
    socket.write(Buffer.from([5, 0]));
    const [request] = await once(socket, 'data');
    seen.push(String(request.subarray(5, -2)));
    socket.write(Buffer.from([5, 0, 0, 1, 0, 0, 0, 0, 0, 0]));
    relay(socket, port);
  });
  return { ...(await listen(server)), seen };
}
