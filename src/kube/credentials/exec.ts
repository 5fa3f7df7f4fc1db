import { spawn } from 'node:child_process';
import { isatty } from 'node:tty';
import * as v from 'valibot';
import { AicrError, invalid, systemCodeOf, type Position } from '../../core/errors.ts';
import type { Logger } from '../../core/logger.ts';
import { MiB } from '../../documents/limits.ts';
import type { ExecConfig } from '../kubeconfig/schema.ts';
import type { Credential } from './credentials.ts';
import { certificateExpiry, keyPairFault } from './pem.ts';
import { checkToken } from './token-file.ts';

export interface Plugin {
  config: ExecConfig;
  at: Position;
  /** What the plugin is told of the cluster if it asks. */
  clusterInfo: object;
  env: NodeJS.ProcessEnv;
  log: Logger;
}

const timeoutSeconds = { unattended: 60, interactive: 300 };

/** Runs a client-go credential plugin, such as `aws eks get-token`. */
export async function runPlugin(plugin: Plugin, signal: AbortSignal): Promise<Credential> {
  const { config, at } = plugin;
  const interactive = config.interactiveMode !== 'Never' && isatty(0);
  if (config.interactiveMode === 'Always' && !interactive) {
    throw invalid(`the credential plugin "${config.command}" needs a terminal`, {
      at,
      remedy: 'Use a way to log in that works unattended.',
    });
  }
  return readCredential(await outputOf(plugin, interactive, signal), plugin);
}

function outputOf(plugin: Plugin, interactive: boolean, signal: AbortSignal): Promise<string> {
  const { config, at, log } = plugin;
  const { command, args = [], apiVersion } = config;
  const name = `the credential plugin "${command}"`;
  const spec = { interactive, cluster: config.provideClusterInfo ? plugin.clusterInfo : undefined };
  const env = {
    ...plugin.env,
    ...Object.fromEntries((config.env ?? []).map(({ name, value = '' }) => [name, value])),
    KUBERNETES_EXEC_INFO: JSON.stringify({ kind: 'ExecCredential', apiVersion, spec }),
  };
  const seconds = timeoutSeconds[interactive ? 'interactive' : 'unattended'];

  return new Promise((resolve, reject) => {
    const child = spawn(command, args, {
      env,
      stdio: interactive ? ['inherit', 'pipe', 'inherit'] : ['ignore', 'pipe', 'pipe'],
    });
    let [output, complaint] = ['', ''];
    const finish = (error?: Error): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', cancel);
      child.kill('SIGKILL');
      // A process that the plugin started may still hold the pipes.
      child.stdout?.destroy();
      child.stderr?.destroy();
      if (error) reject(error);
      else resolve(output);
    };
    const cancel = (): void => {
      finish(new Error(`${name} was cancelled`));
    };
    const timer = setTimeout(() => {
      const remedy = 'It may be waiting for a login: use a way to log in that works unattended.';
      finish(new AicrError('timeout', `${name} gave no answer in ${seconds} s`, { at, remedy }));
    }, seconds * 1000);
    signal.addEventListener('abort', cancel);

    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      if (output.length > MiB) finish(unusable(plugin, 'printed more than 1 MiB'));
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      complaint = (complaint + text).slice(-2000);
    });
    child.on('error', (error) => {
      const code = systemCodeOf(error);
      const hint = config.installHint?.replace(/\s+/g, ' ').trim() || 'Install it and put it on PATH.';
      finish(
        code === 'ENOENT'
          ? invalid(`${name} is not installed`, { at, remedy: hint })
          : invalid(`${name} cannot be started (${code ?? error.name})`, {
              at,
              remedy: 'Make it executable.',
            }),
      );
    });
    // As with kubectl, a helper that the plugin leaves behind may keep standard error open.
    const release = (): void => {
      if (child.exitCode === 0 && child.stdout?.readableEnded) setImmediate(() => child.stderr?.destroy());
    };
    child.on('exit', release);
    child.stdout?.on('end', release);
    child.on('close', (code, killedBy) => {
      const said = complaint.replace(/\s+/g, ' ').trim().replace(/\.$/, '');
      if (code === 0 && said) log.debug(`${name} says: ${said}`);
      const end = code === null ? `was ended by ${killedBy ?? 'a signal'}` : `failed with exit code ${code}`;
      finish(code === 0 ? undefined : unusable(plugin, said ? `${end}: ${said}` : end));
    });
  });
}

// No error quotes the output: it is the secret.
function readCredential(output: string, plugin: Plugin): Credential {
  const text = v.nullish(v.string(), '');
  const status = v.object({
    token: text,
    clientCertificateData: text,
    clientKeyData: text,
    expirationTimestamp: text,
  });
  const schema = v.pipe(v.string(), v.trim(), v.parseJson(), v.object({ apiVersion: v.string(), status }));
  const parsed = v.safeParse(schema, output);
  if (!parsed.success) throw unusable(plugin, 'did not print an ExecCredential with a status');
  const { apiVersion } = parsed.output;
  if (apiVersion !== plugin.config.apiVersion) {
    throw invalid(`the credential plugin answers in ${apiVersion}, not ${plugin.config.apiVersion}`, {
      at: plugin.at,
      remedy: 'Update the plugin, or write the kubeconfig again with it.',
    });
  }
  const {
    token,
    clientCertificateData: cert,
    clientKeyData: key,
    expirationTimestamp,
  } = parsed.output.status;
  if (!token && !cert && !key) throw unusable(plugin, 'gave neither a token nor a certificate');
  const fault = cert || key ? keyPairFault(cert, key) : undefined;
  if (fault) throw unusable(plugin, `gave an unusable answer: ${fault}`);
  const expiresAt = expirationTimestamp ? Date.parse(expirationTimestamp) : certificateExpiry(cert);
  if (Number.isNaN(expiresAt)) throw unusable(plugin, 'gave an expirationTimestamp that is not a time');
  return { token: token ? checkToken(token, plugin.at) : undefined, ...(cert && { cert, key }), expiresAt };
}

function unusable({ config, at }: Plugin, fault: string): AicrError {
  return new AicrError('unauthorized', `the credential plugin "${config.command}" ${fault}`, {
    at,
    remedy: 'Log in to its provider, and check that `kubectl version` works.',
  });
}
