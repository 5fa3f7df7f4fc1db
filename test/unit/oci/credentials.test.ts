import { describe, expect, it } from 'vitest';
import { dockerCredentials } from '../../../src/oci/credentials.ts';
import { scratch } from '../../support/files.ts';

function lookUp(
  config,
  { registry = 'a.test', helpers = {}, env = {}, signal = new AbortController().signal } = {},
) {
  const programs = Object.entries(helpers).map(([name, body]) => [
    `docker-credential-${name}`,
    `#!/bin/sh\n${body}\n`,
  ]);
  const text = typeof config === 'string' ? config : JSON.stringify(config);
  const folder = scratch({ 'config.json': text, ...Object.fromEntries(programs) });
  return dockerCredentials(
    registry,
    { DOCKER_CONFIG: folder, PATH: `${folder}:${process.env.PATH}`, ...env },
    signal,
  );
}
const auth = btoa('me:pass:word');
const echoing = (user) => `printf '{"Username":"${user}","Secret":"%s %s"}' "$1" "$(cat)"`;

describe("Docker's credentials", () => {
  it.each([
    ['a.test', 'a.test'],
    ['https://a.test/v1/', 'a.test'],
    ['https://index.docker.io/v1/', 'docker.io'],
  ])('stored under %s serve %s', async (key, registry) => {
    expect(await lookUp({ auths: { [key]: { auth } } }, { registry })).toMatchObject({
      username: 'me',
      password: 'pass:word',
    });
  });

  it('are none for another host or port, and without a file', async () => {
    expect(await lookUp({ auths: { 'a.test:5000': { auth }, 'aa.test': { auth } } })).toEqual({});
    expect(await dockerCredentials('a.test', { HOME: scratch() }, new AbortController().signal)).toEqual({});
  });

  it('come from the home folder by default', async () => {
    const HOME = scratch({
      '.docker/config.json': JSON.stringify({ auths: { 'a.test': { identitytoken: 'id' } } }),
    });
    expect(await dockerCredentials('a.test', { HOME }, new AbortController().signal)).toMatchObject({
      identityToken: 'id',
    });
  });

  it("come from the registry's helper, else the store", async () => {
    const helpers = { own: echoing('<token>'), store: echoing('stored') };
    const config = { auths: { 'b.test': { auth } }, credsStore: 'store', credHelpers: { 'a.test': 'own' } };
    expect(await lookUp(config, { helpers })).toEqual({ identityToken: 'get a.test' });
    expect(await lookUp(config, { helpers, registry: 'b.test' })).toEqual({
      username: 'stored',
      password: 'get b.test',
    });
  });

  it('come from DOCKER_AUTH_CONFIG where no login is stored', async () => {
    const env = { DOCKER_AUTH_CONFIG: JSON.stringify({ auths: { 'a.test': { auth: btoa('ci:pull') } } }) };
    expect(await lookUp({}, { env })).toMatchObject({ username: 'ci', password: 'pull' });
    expect(await lookUp({}, { env, registry: 'b.test' })).toEqual({});
    expect(await lookUp({ auths: { 'a.test': { auth } } }, { env })).toMatchObject({ username: 'me' });
    await expect(lookUp({}, { env: { DOCKER_AUTH_CONFIG: 'hunter2' } })).rejects.toMatchObject({
      problem: 'DOCKER_AUTH_CONFIG: this is not a Docker configuration',
    });
  });

  it('are none if the helper has none', async () => {
    const helpers = { store: 'echo credentials not found in native keychain; exit 1' };
    expect(await lookUp({ credsStore: 'store' }, { helpers })).toEqual({});
  });

  it.each([
    ['{"auths": hunter2', 'invalid', 'not a Docker configuration'],
    [{ auths: { 'a.test': { auth: btoa('hunter2') } } }, 'invalid', 'not user:password'],
    [{ credsStore: '../x' }, 'invalid', 'not a plain name'],
    [{ credsStore: 'absent' }, 'unauthorized', 'not on PATH'],
    [{ credsStore: 'broken' }, 'unauthorized', 'gave no credentials'],
  ])('%j fails without showing a secret', async (config, kind, problem) => {
    const error = await lookUp(config, { helpers: { broken: 'echo hunter2; echo hunter2 >&2' } }).catch(
      (error) => error,
    );
    expect(error).toMatchObject({ kind, message: expect.stringContaining(problem) });
    expect(error.message).not.toContain('hunter2');
  });

  it('are not awaited past the deadline', async () => {
    const options = { helpers: { slow: 'exec sleep 100' }, signal: AbortSignal.timeout(100) };
    await expect(lookUp({ credsStore: 'slow' }, options)).rejects.toThrow(/timeout/);
  });
});
