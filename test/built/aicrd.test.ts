import { Agent, get } from 'node:http';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/files.ts';
import { runtimes } from '../support/product.ts';
import { head, rawClient, statusesOf } from '../support/raw-http.ts';
import { spawnAicrd, startAicrd } from '../support/server.ts';

const soon = { timeout: 20_000 };
const lifted = ['--rate-limit', '0'];
const run = async (args, options = {}) => (await spawnAicrd(args, options)).result;

/** Gives the status, or the code of the failure. */
function ask(url, agent) {
  return new Promise((resolve) => {
    const fail = ({ code }) => resolve(code);
    get(url, { agent }, (response) =>
      response
        .on('error', fail)
        .on('end', () => resolve(response.statusCode))
        .resume(),
    ).on('error', fail);
  });
}

it('shows its help and version', async () => {
  expect(await run(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Usage: aicrd [FLAGS]'),
  });
  expect((await run(['--version'])).stdout).toMatch(/^aicrd version \d/);
});

it.each([
  [[], { PORT: 'http' }, 'PORT cannot be "http"'],
  [[], { PORT: '70000' }, 'the port cannot be 70000'],
  [[], { SHUTDOWN_TIMEOUT_SECONDS: '0' }, 'the shutdown timeout cannot be 0'],
  [[], { AICR_ALLOWED_OS: 'plan9' }, 'AICR_ALLOWED_OS'],
  [[], { AICR_API_TOKENS: '' }, 'AICR_API_TOKENS holds no token'],
  [[], { AICR_API_TOKENS: 'two words' }, 'a header cannot carry'],
  [[], { AICR_API_TOKEN_FILE: '' }, 'names no file'],
  [['--token-file', ''], {}, 'names no file'],
  [['--token-file', 'empty'], {}, 'empty holds no token'],
  [['--token-file', 'absent'], {}, 'absent'],
  [['--read-timeout', '0s'], {}, '--read-timeout cannot be 0'],
  [['--data', 'absent'], {}, 'absent'],
  [['--data-only'], {}, '--data-only needs a folder'],
  [['--prot', '1'], {}, 'Did you mean --port?'],
])('refuses to start with %j %j', async (args, env, message) => {
  const { code, stderr } = await run(args, { env, cwd: scratch({ empty: '\n' }) });
  expect([code, JSON.parse(stderr).msg]).toEqual([2, expect.stringContaining(message)]);
});

it('names a port that is taken', async () => {
  const { port } = await startAicrd();
  const { code, stderr } = await run(['--port', `${port}`]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(`cannot listen on 127.0.0.1:${port}`)]);
});

it('finishes a request that outlasts the clean-up time of the CLI, through a second signal', async () => {
  const { port, child, result, fetch } = await startAicrd([
    '--header-timeout',
    '60s',
    '--read-timeout',
    '60s',
  ]);
  const { socket, ended } = await rawClient(port, head('GET /').slice(0, -2));
  await fetch('/health');
  child.kill('SIGINT');
  await new Promise((resolve) => setTimeout(resolve, 7500));
  child.kill('SIGINT');
  socket.write('\r\n');
  expect(statusesOf(await ended)).toEqual([200]);
  expect((await result).code).toBe(0);
}, 60_000);

describe.each(runtimes)('on $name', ({ node }) => {
  it('drops no request when it is restarted under load', async () => {
    const first = await startAicrd(lifted, { node });
    const agent = new Agent({ keepAlive: true });
    const seen = { 200: 0 };
    let isRunning = true;
    const clients = Array.from({ length: 16 }, async () => {
      while (isRunning) {
        const outcome = await ask(`${first.url}/v1/recipe?service=eks`, agent);
        // Nothing listens between the two servers, and a refused connection carried no request.
        if (outcome === 'ECONNREFUSED') await new Promise((resolve) => setTimeout(resolve, 50));
        else seen[outcome] = (seen[outcome] ?? 0) + 1;
      }
    });
    try {
      await expect.poll(() => seen[200], soon).toBeGreaterThan(300);
      first.child.kill('SIGTERM');
      const { code, stderr } = await first.result;
      expect(code).toBe(0);
      await expect.poll(() => seen[200], soon).toBe(stderr.match(/"msg":"request"/g).length);
      const before = seen[200];
      await startAicrd([...lifted, '--port', `${first.port}`], { node });
      await expect.poll(() => seen[200], soon).toBeGreaterThan(before + 100);
    } finally {
      isRunning = false;
      await Promise.all(clients);
      agent.destroy();
    }
    expect(Object.keys(seen)).toEqual(['200']);
  }, 60_000);

  it('refuses slow, oversize and malformed requests while it serves others', async () => {
    const { port, fetch } = await startAicrd(['--header-timeout', '1s', '--read-timeout', '1s'], { node });
    const texts = [
      'GET /',
      head('POST /v1/recipe', 'Content-Length: 9'),
      head('POST /v1/recipe', 'Content-Length: 9999999'),
      '\0\r\n',
    ];
    const clients = await Promise.all(texts.map((text) => rawClient(port, text)));
    expect((await fetch('/v1/recipe?service=eks')).status).toBe(200);
    const answers = await Promise.all(clients.map(({ ended }) => ended));
    expect(answers.map(statusesOf)).toEqual([[408], [408], [413], [400]]);
  });

  it.each(['pause', 'destroy'])(
    'serves and stops after its log reader calls %s',
    async (verb) => {
      const { port, child } = await startAicrd(lifted, { node });
      child.stderr[verb]();
      for (let round = 0; round < 200; round++) {
        const { ended } = await rawClient(
          port,
          head('GET /').repeat(14) + head('GET /', 'Connection: close'),
        );
        expect(statusesOf(await ended)).toEqual(Array(15).fill(200));
      }
      child.kill('SIGTERM');
      await expect.poll(() => child.exitCode, soon).toBe(0);
    },
    60_000,
  );
});
