import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readOptions } from '../../src/cli/arguments.ts';
import { createLogger } from '../../src/cli/log.ts';
import { serverOptions } from '../../src/server/options.ts';
import { settingsOf } from '../../src/server/settings.ts';

const loopback = { PORT: '0', AICR_ADDRESS: '127.0.0.1' };

function client(port) {
  const url = `http://127.0.0.1:${port}`;
  return { port, url, fetch: (path, init = {}) => fetch(url + path, init) };
}

/**
 * The app in this process, on a free loopback port, until the test ends. `routes` is a function from the
 * services to a list that replaces the product's. Gives `{ url, port, fetch(path, init), logs, stop }`.
 */
export async function testApp({ args = [], env = {}, routes = undefined } = {}) {
  const { startServer } = await import('../../src/server/start.ts');
  const variables = { ...loopback, SHUTDOWN_TIMEOUT_SECONDS: '1', ...env };
  const settings = settingsOf(readOptions(args, serverOptions, variables, 'aicrd'), variables);
  const logs = [];
  const log = createLogger({ json: true, debug: false }, (line) => logs.push(JSON.parse(line)), 'aicrd');
  const app = await startServer(settings, variables, log, routes);
  let stopped;
  const stop = () => (stopped ??= app.stop());
  onTestFinished(() => void stop());
  return { ...client(app.port), logs, stop };
}

/** Starts the built aicrd and gives `{ child, result }`, without waiting for it to listen. */
export async function spawnAicrd(args = [], { node = process.execPath, env = {}, ...options } = {}) {
  const { productRoot, start } = await import('./product.ts');
  return start(node, [join(productRoot, 'dist/aicrd.cjs'), ...args], {
    ...options,
    env: { ...loopback, ...env },
  });
}

/** The built aicrd on a free loopback port. Gives `{ url, port, fetch(path, init), child, result }`. */
export async function startAicrd(args = [], options = {}) {
  const { child, result } = await spawnAicrd(args, options);
  const port = await new Promise((resolve, reject) => {
    let text = '';
    child.stderr.on('data', function look(chunk) {
      const found = /"msg":"listening".*"port":(\d+),/.exec((text += chunk));
      if (!found) return;
      child.stderr.off('data', look);
      resolve(Number(found[1]));
    });
    result.then(({ code, stderr }) => reject(new Error(`aicrd exited with ${code}: ${stderr}`)), reject);
  });
  return { ...client(port), child, result };
}
