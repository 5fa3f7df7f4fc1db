import type { OptionTable, OptionValues } from '../commands/options.ts';
import { dataOptions } from '../commands/shared-options.ts';

export const serverOptions = {
  port: {
    type: 'integer',
    env: 'PORT',
    default: '8080',
    description: 'The port to listen on; 0 takes a free one',
  },
  address: {
    type: 'string',
    placeholder: 'HOST',
    env: 'AICR_ADDRESS',
    description: 'The address to listen on, such as 127.0.0.1. Without it, every address',
  },
  ...dataOptions,
  tokenFile: {
    type: 'string',
    placeholder: 'FILE',
    env: 'AICR_API_TOKEN_FILE',
    allowsEmpty: true,
    description:
      'Require one of these bearer tokens, one on each line. AICR_API_TOKENS may hold more, with commas between. /health, /ready and /metrics stay open',
  },
  rateLimit: {
    type: 'integer',
    env: 'AICR_RATE_LIMIT',
    default: '100',
    description: 'Requests a second, for all clients together; 0 lifts the limit',
  },
  rateBurst: {
    type: 'integer',
    env: 'AICR_RATE_BURST',
    default: '200',
    description: 'Requests that may come at once',
  },
  maxConnections: {
    type: 'integer',
    env: 'AICR_MAX_CONNECTIONS',
    default: '1024',
    description: 'Open connections. One more ends the oldest that is not being served, or else gets 503',
  },
  headerTimeout: { type: 'duration', default: '5s', description: 'Time for a client to send its headers' },
  readTimeout: {
    type: 'duration',
    default: '10s',
    description: 'Time for a client to send its whole request',
  },
  handlerTimeout: {
    type: 'duration',
    description: 'Time to work out an answer. Without it, 30s',
  },
  writeTimeout: { type: 'duration', default: '30s', description: 'Time for a client to take its answer' },
  idleTimeout: { type: 'duration', default: '120s', description: 'How long an unused connection stays open' },
  shutdownDelay: {
    type: 'duration',
    env: 'AICR_SHUTDOWN_DELAY',
    default: '0s',
    description: 'After SIGTERM or SIGINT, how long to keep taking connections while /ready answers 503',
  },
  shutdownTimeoutSeconds: {
    type: 'integer',
    env: 'SHUTDOWN_TIMEOUT_SECONDS',
    default: '30',
    description: 'After that delay, how long requests in flight have to finish',
  },
  debug: { type: 'boolean', env: 'AICR_DEBUG', description: 'Also log probes and stack traces' },
} as const satisfies OptionTable;

export type ServerValues = OptionValues<typeof serverOptions>;

export const serverProgram = {
  name: 'aicrd',
  summary: 'Serve recipes, queries and bundles over HTTP',
  examples: ['aicrd --address 127.0.0.1 --port 8080', 'aicrd --data ./my-data --token-file tokens.txt'],
  options: serverOptions,
};
