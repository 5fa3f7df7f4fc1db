import { longName } from '../commands/parse-options.ts';
import { invalid } from '../core/errors.ts';
import type { ServerValues } from './options.ts';
import { readTokens } from './tokens.ts';

export interface Settings extends ServerValues {
  /** With none, the API is open. */
  tokens: string[];
}

const neverZero = [
  'rateBurst',
  'maxConnections',
  'headerTimeout',
  'readTimeout',
  'handlerTimeout',
  'writeTimeout',
  'idleTimeout',
] as const;

const day = 86_400;

export function settingsOf(values: ServerValues, env: NodeJS.ProcessEnv): Settings {
  if (values.port > 65535)
    throw invalid(`the port cannot be ${values.port}`, { remedy: 'Set --port or PORT to 65535 or less.' });
  for (const key of neverZero)
    if (values[key] === 0) throw invalid(`--${longName(key)} cannot be 0`, { remedy: 'Use more than 0.' });
  if (values.shutdownTimeoutSeconds < 1 || values.shutdownTimeoutSeconds > day)
    throw invalid(`the shutdown timeout cannot be ${values.shutdownTimeoutSeconds} seconds`, {
      remedy: `Set --shutdown-timeout-seconds or SHUTDOWN_TIMEOUT_SECONDS to between 1 and ${day}.`,
    });
  // An unset shell variable in its place must not open the API.
  if ((values.tokenFile ?? env.AICR_API_TOKEN_FILE)?.trim() === '')
    throw invalid('--token-file or AICR_API_TOKEN_FILE names no file', {
      remedy: 'Name one, or leave the setting out to serve everyone.',
    });
  return { ...values, tokens: readTokens(values.tokenFile, env.AICR_API_TOKENS) };
}
