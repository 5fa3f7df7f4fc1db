import { connect } from 'node:net';

export interface Saturation {
  port: number;
  path: string;
  requests: number;
  /** What every answer must carry, with status 200. */
  body: Buffer;
}

const connections = 32;

/**
 * A closed loop of GETs on loopback, one at a time on each connection. It speaks on bare sockets because
 * `node:http` costs a client more than a server, and any two servers would then seem equally fast.
 */
export async function saturate({ port, path, requests, body }: Saturation): Promise<void> {
  const request = Buffer.from(`GET ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n`);
  let unsent = requests;
  const converse = (resolve: () => void, reject: (error: Error) => void) => {
    const buffer = Buffer.alloc(body.length + 65_536);
    let earlier: Buffer | undefined;
    const next = () => {
      earlier = undefined;
      if (unsent-- > 0) return void socket.write(request);
      socket.destroy();
      resolve();
    };
    const callback = (length: number) => {
      const chunk = buffer.subarray(0, length);
      const answer = earlier ? Buffer.concat([earlier, chunk]) : chunk;
      const verdict = judge(answer, body);
      if (verdict === 'right') next();
      else if (verdict === 'unfinished') earlier = Buffer.from(answer);
      else socket.destroy(new Error(`wrong answer: ${answer.subarray(0, 600)}`));
      return true;
    };
    const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread: { buffer, callback } }, next);
    socket.setTimeout(10_000, () => socket.destroy(new Error('no answer')));
    socket.on('error', reject).on('close', () => reject(new Error('the server closed a connection')));
  };
  await Promise.all(Array.from({ length: connections }, () => new Promise<void>(converse)));
}

const ok = Buffer.from('HTTP/1.1 200');
const blankLine = Buffer.from('\r\n\r\n');

function judge(answer: Buffer, body: Buffer) {
  const headEnd = answer.indexOf(blankLine);
  if (headEnd < 0) return 'unfinished';
  if (ok.compare(answer, 0, ok.length) !== 0) return 'wrong';
  const bodyStart = headEnd + blankLine.length;
  if (answer.length - bodyStart < body.length) return 'unfinished';
  return body.compare(answer, bodyStart) === 0 ? 'right' : 'wrong';
}
