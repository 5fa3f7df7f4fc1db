import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** Sends `text` to a loopback port. `received()` is what came so far; `ended` gives all of it at the close. */
export async function rawClient(port, text = '') {
  const socket = connect(port, '127.0.0.1');
  onTestFinished(() => void socket.destroy());
  let received = '';
  socket.setEncoding('latin1').on('data', (chunk) => (received += chunk));
  socket.on('error', () => undefined);
  const ended = new Promise((resolve) => socket.on('close', () => resolve(received)));
  await once(socket, 'connect');
  socket.write(text);
  return { socket, ended, received: () => received };
}

export function head(line, ...headers) {
  return [`${line} HTTP/1.1`, 'Host: test', ...headers, '', ''].join('\r\n');
}

export function statusesOf(text) {
  return [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map((match) => Number(match[1]));
}
