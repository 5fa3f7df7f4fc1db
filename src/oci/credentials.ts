import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as v from 'valibot';
import { AicrError, invalid, systemCodeOf } from '../core/errors.ts';
import { readTextFile } from '../documents/read.ts';
import { readJson } from './json.ts';
import { isDockerHub } from './reference.ts';

export interface Credentials {
  username?: string;
  password?: string;
  /** An OAuth refresh token, to exchange at the token server. */
  identityToken?: string;
  /** A bearer token, to send as it is. */
  registryToken?: string;
}

const text = v.nullish(v.string(), '');
const loginSchema = v.object({
  auth: text,
  username: text,
  password: text,
  identitytoken: text,
  registrytoken: text,
});
const configSchema = v.object({
  auths: v.nullish(v.record(v.string(), loginSchema), {}),
  credsStore: text,
  credHelpers: v.nullish(v.record(v.string(), v.string()), {}),
});

type Config = v.InferOutput<typeof configSchema>;
type Damaged = (problem: string) => AicrError;

/**
 * Docker puts DOCKER_AUTH_CONFIG first. Here it comes last, as CI systems set it for pulling, and it would
 * hide a login that may push.
 */
export async function dockerCredentials(
  registry: string,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Credentials> {
  const stored = await storedCredentials(registry, env, signal);
  const given = env.DOCKER_AUTH_CONFIG?.trim();
  if (!given || stored.password || stored.identityToken || stored.registryToken) return stored;
  const damaged: Damaged = (problem) =>
    invalid(`DOCKER_AUTH_CONFIG: ${problem}`, { remedy: 'Mend it, or unset it and run "docker login".' });
  return loginFor(registry, parseConfig(given, damaged), damaged);
}

/** What `docker login` stored for a registry. As in Docker, its own helper beats the store, which beats the file. */
async function storedCredentials(
  registry: string,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Credentials> {
  const file = join(env.DOCKER_CONFIG || join(env.HOME || homedir(), '.docker'), 'config.json');
  if (!existsSync(file)) return {};
  const damaged: Damaged = (problem) =>
    invalid(problem, { at: { file }, remedy: 'Mend it, or remove it and run "docker login".' });
  const config = parseConfig(readTextFile(file).trim() || '{}', damaged);

  const server = serverOf(registry);
  const helper = entryFor(server, config.credHelpers) ?? config.credsStore;
  if (!/^[\w.-]*$/.test(helper)) throw damaged('the name of the credential helper is not a plain name');
  return helper
    ? askHelper(`docker-credential-${helper}`, server, env, signal)
    : loginFor(registry, config, damaged);
}

function parseConfig(source: string, damaged: Damaged): Config {
  const config = readJson(source, configSchema);
  if (!config) throw damaged('this is not a Docker configuration');
  return config;
}

function serverOf(registry: string): string {
  return isDockerHub(registry) ? 'https://index.docker.io/v1/' : registry;
}

function loginFor(registry: string, { auths }: Config, damaged: Damaged): Credentials {
  const login = entryFor(serverOf(registry), auths);
  if (!login) return {};
  const pair = /^([^:]*):(.*)$/s.exec(Buffer.from(login.auth, 'base64').toString());
  if (login.auth && !pair) throw damaged(`the "auth" of ${registry} is not user:password in base64`);
  const [, username = login.username, password = login.password] = pair ?? [];
  return { username, password, identityToken: login.identitytoken, registryToken: login.registrytoken };
}

/** Older clients wrote keys as URLs. */
function entryFor<T>(server: string, entries: Record<string, T>): T | undefined {
  const hostOf = (key: string): string => {
    const host = key.replace(/^https?:\/\/|\/.*/g, '').toLowerCase();
    return isDockerHub(host) ? 'docker.io' : host;
  };
  const all = Object.entries(entries);
  return (all.find(([key]) => key === server) ?? all.find(([key]) => hostOf(key) === hostOf(server)))?.[1];
}

async function askHelper(
  program: string,
  server: string,
  env: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<Credentials> {
  const { error, stdout } = await new Promise<{ error: unknown; stdout: string }>((resolve) => {
    const child = execFile(program, ['get'], { env, signal, killSignal: 'SIGKILL' }, (error, stdout) => {
      resolve({ error, stdout });
    });
    // A helper may exit without reading.
    child.stdin?.on('error', () => undefined).end(server);
  });
  signal.throwIfAborted();
  if (error && stdout.includes('credentials not found')) return {};
  const answer = error ? undefined : readJson(stdout, v.object({ Username: text, Secret: v.string() }));
  if (answer?.Username === '<token>') return { identityToken: answer.Secret };
  if (answer) return { username: answer.Username, password: answer.Secret };
  // Its output is not shown, as it may hold the secret.
  throw systemCodeOf(error) === 'ENOENT'
    ? new AicrError('unauthorized', `the credential helper ${program} is not on PATH`, {
        remedy: "Install it, or take it out of Docker's config.json.",
      })
    : new AicrError('unauthorized', `the credential helper ${program} gave no credentials for ${server}`, {
        remedy: `Run "echo ${server} | ${program} get" to see why.`,
      });
}
