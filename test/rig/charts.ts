// Sources of our own for bundles to deploy from, served on loopback until the test ends.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import http from 'node:http';
import https from 'node:https';
import { join } from 'node:path';
import { scratch } from '../support/files.ts';
import { listen } from '../support/servers.ts';
import { issueCertificate } from './credentials.ts';
import { caFile } from './layout.ts';
import { startRegistry } from './registry.ts';
import { run } from './run.ts';
import { tools } from './tools.ts';

const chartVersion = '1.0.0';

/** Serves a folder, with `tls` under a certificate from `caFile`, and gives its URL. */
export async function serveFolder(folder, { tls = false } = {}) {
  const reply = (request, response) =>
    readFile(join(folder, new URL(request.url, 'http://host').pathname)).then(
      (content) => response.end(content),
      () => response.writeHead(404).end(),
    );
  if (!tls) return `http://${(await listen(http.createServer(reply))).host}`;
  const { certFile, keyFile } = await issueCertificate();
  const server = https.createServer({ cert: readFileSync(certFile), key: readFileSync(keyFile) }, reply);
  return `https://${(await listen(server)).host}`;
}

/** `charts` holds the files of each chart by name, less Chart.yaml. Gives a folder of archives. */
async function packageCharts(charts) {
  const folder = scratch();
  for (const [name, files] of Object.entries(charts)) {
    const metadata = JSON.stringify({ apiVersion: 'v2', name, version: chartVersion });
    const cwd = scratch({ 'Chart.yaml': metadata, ...files });
    const archive = join(folder, `${name}-${chartVersion}.tgz`);
    await run('tar', ['-czf', archive, '--transform', `s,^\\.,${name},`, '.'], { cwd });
  }
  return folder;
}

/** Gives the URL of an HTTP chart repository. */
export async function serveCharts(charts) {
  const folder = await packageCharts(charts);
  await run(tools.helm4, ['repo', 'index', folder]);
  return serveFolder(folder);
}

/** Gives `{ host, source }` for a registry that speaks plain HTTP or, with `tls`, is signed by `caFile`. */
export async function pushCharts(charts, { tls = false } = {}) {
  const { certFile, keyFile } = tls ? await issueCertificate() : {};
  const { host } = await startRegistry(tls ? { http: { tls: { certificate: certFile, key: keyFile } } } : {});
  const source = `oci://${host}/charts`;
  const cwd = await packageCharts(charts);
  const access = tls ? ['--ca-file', caFile] : ['--plain-http'];
  for (const name of Object.keys(charts)) {
    await run(tools.helm4, ['push', `${name}-${chartVersion}.tgz`, source, ...access], { cwd });
  }
  return { host, source };
}

/** Gives the URL of a Git repository that holds `files` at the tag `v1`. */
export async function serveGit(files) {
  const cwd = scratch(files);
  const git = (...args) =>
    run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd });
  for (const command of ['init', 'add .', 'commit -m first', 'tag v1']) await git(...command.split(' '));
  // Kustomize makes a shallow clone, which needs Git's smart protocol. Version 2 of it has two requests.
  const server = http.createServer((request, response) => {
    const isListing = request.method === 'GET';
    const args = ['upload-pack', '--stateless-rpc', ...(isListing ? ['--advertise-refs'] : []), cwd];
    const child = spawn('git', args, { env: { PATH: process.env.PATH, GIT_PROTOCOL: 'version=2' } });
    response.setHeader(
      'content-type',
      `application/x-git-upload-pack-${isListing ? 'advertisement' : 'result'}`,
    );
    request.pipe(child.stdin.on('error', () => undefined));
    child.stdout.pipe(response);
  });
  return `http://${(await listen(server)).host}/team/repository.git`;
}
