import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { repositoryRoot, scratch } from '../support/files.ts';
import { productRoot, start } from '../support/product.ts';
import { lacks } from '../support/programs.ts';
import { startAicrd } from '../support/server.ts';

async function succeed(program, args, options = {}) {
  const { code, stdout, stderr } = await start(program, args, options).result;
  expect(code, stderr).toBe(0);
  return stdout;
}

describe("clients written for AICR's server", () => {
  it.skipIf(lacks('curl'))('work with curl', async () => {
    const { url } = await startAicrd();
    const curl = (path, ...flags) => succeed('curl', ['--fail-with-body', ...flags, url + path]);
    const json = async (path) => JSON.parse(await curl(path));

    expect((await json('/v1/recipe?gpu=h100&os=ubuntu')).criteria).toMatchObject({
      accelerator: 'h100',
      os: 'ubuntu',
    });
    const criteria = { service: 'eks', accelerator: 'gb200', intent: 'training', os: 'ubuntu', nodes: 4 };
    expect((await json(`/v1/recipe?${new URLSearchParams(criteria)}`)).criteria).toMatchObject(criteria);
    const id = '7d1f3c52-9b0e-4a66-8c35-0e4f2b7a91d8';
    const traced = await curl('/v1/recipe?gpu=h100', '--include', '--header', `X-Request-Id: ${id}`);
    expect(traced.toLowerCase()).toContain(`\r\nx-request-id: ${id}\r\n`);
    expect((await json('/health')).status).toBe('healthy');
    expect((await json('/ready')).status).toBe('ready');
    expect(await curl('/metrics')).toContain(
      'aicr_http_requests_total{method="GET",path="/v1/recipe",status="200"} 3',
    );
  });

  it.skipIf(lacks('python3'))('work with Python', async () => {
    const { url } = await startAicrd();
    const client = `
import json, sys
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import urlopen

def ask(**criteria):
    try:
        return json.load(urlopen(sys.argv[1] + "/v1/recipe?" + urlencode(criteria)))
    except HTTPError as refusal:
        return {"status": refusal.code, **json.load(refusal)}

print(json.dumps([ask(gpu="h100", os="ubuntu")["metadata"]["appliedOverlays"], ask(gpu="abacus")]))
`;
    const [overlays, refusal] = JSON.parse(await succeed('python3', ['-c', client, url]));
    expect(overlays).toContain('base');
    expect(refusal).toMatchObject({ status: 400, code: 'INVALID_REQUEST', retryable: false });
    expect(refusal.details.error).toContain('abacus');
  });
});

describe('docs/api.md', () => {
  const page = readFileSync(join(repositoryRoot, 'docs/api.md'), 'utf8');
  const blocks = [...page.matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);
  const [plainStart, plainCalls, tokenStart, tokenCalls, ...others] = blocks;

  /** Runs a block that ends by starting aicrd, on a free port, and then one that calls it. */
  async function follow(starting, calling) {
    const launcher = (name) =>
      `#!/bin/sh\nexec "${process.execPath}" "${productRoot}/dist/${name}.cjs" "$@"\n`;
    const [bin, cwd] = [scratch(), scratch()];
    for (const name of ['aicr', 'aicrd']) writeFileSync(join(bin, name), launcher(name), { mode: 0o755 });
    const options = { cwd, env: { PATH: `${bin}:${process.env.PATH}`, PORT: '0' } };
    // With exec, the server is the process that the test ends.
    const { child, result } = start('bash', ['-ec', starting.replace('aicrd ', 'exec aicrd ')], options);
    const port = await new Promise((resolve, reject) => {
      let log = '';
      child.stderr.on('data', (chunk) => {
        const found = /"port":(\d+),/.exec((log += chunk));
        if (found) resolve(found[1]);
      });
      result.then(({ stderr }) => reject(new Error(`aicrd ended: ${stderr}`)), reject);
    });
    const host = `127.0.0.1:${port}`;
    const stdout = await succeed('bash', ['-ec', calling.replaceAll('localhost:8080', host)], options);
    return { cwd, stdout, url: `http://${host}` };
  }

  it('has no other commands but those for a cluster', () => {
    expect(others.filter((block) => !block.startsWith('kubectl '))).toEqual([]);
  });

  it.skipIf(lacks('curl', 'unzip'))('gets a recipe, a value and a bundle that verifies', async () => {
    const { cwd, stdout } = await follow(plainStart, plainCalls);
    const [version, recipe] = stdout.split('\n', 2).map((line) => JSON.parse(line));
    expect(version).toMatch(/^v\d+\./);
    expect(recipe.criteria.service).toBe('gke');
    expect(statSync(join(cwd, 'bundle/deploy.sh')).mode & 0o100).toBe(0o100);
  });

  it.skipIf(lacks('curl', 'openssl'))(
    'serves only the holder of a token, and only what is allowed',
    async () => {
      const { cwd, stdout, url } = await follow(tokenStart, tokenCalls);
      expect(JSON.parse(stdout).criteria.accelerator).toBe('h100');
      expect((await fetch(`${url}/v1/recipe?gpu=h100`)).status).toBe(401);
      const headers = { authorization: `Bearer ${readFileSync(join(cwd, 'tokens.txt'), 'utf8').trim()}` };
      const refused = await fetch(`${url}/v1/recipe?gpu=a100`, { headers });
      expect((await refused.json()).details).toMatchObject({ requested: 'a100', allowed: ['h100', 'gb200'] });
    },
  );

  it('names every metric that the server has, and no other', async () => {
    const metrics = await (await (await startAicrd()).fetch('/metrics')).text();
    const names = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name).sort();
    const documented = names(page, /`((?:aicr|bundler)_\w+_\w+)`/g);
    expect(documented).toEqual(names(metrics, /^# TYPE (\w+)/gm));
  });
});
