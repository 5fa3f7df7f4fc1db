import { readOptions } from '../cli/arguments.ts';
import { programHelp } from '../cli/help.ts';
import { createLogger } from '../cli/log.ts';
import { print } from '../cli/streams.ts';
import { describeFailure } from '../cli/supervise.ts';
import { exitCodes } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { productName, productVersion } from '../core/product.ts';
import { logSink } from './log-sink.ts';
import { serverOptions, serverProgram } from './options.ts';
import { settingsOf, type Settings } from './settings.ts';

/** Runs `aicrd` until a signal stops it, and returns its exit code. */
export async function runDaemon(args: readonly string[], env: NodeJS.ProcessEnv): Promise<number> {
  if (args.includes('--help') || args.includes('-h')) return show(programHelp(serverProgram));
  if (args.includes('--version') || args.includes('-v'))
    return show(`aicrd version ${productVersion} (${productName})\n`);

  const sink = logSink(process.stderr, (lines) => {
    log.warn('log lines were dropped, because the log was read too slowly', { lines });
  });
  let log = createLogger({ json: true, debug: false }, sink.write, 'aicrd');
  try {
    const settings = settingsOf(readOptions(args, serverOptions, env, 'aicrd'), env);
    log = createLogger({ json: true, debug: settings.debug }, sink.write, 'aicrd');
    for (const token of settings.tokens) log.mask(token);
    const crash = new Promise<never>((_, reject) => process.on('uncaughtException', reject));
    return await Promise.race([serve(settings, env, log), crash]);
  } catch (error) {
    const { exitCode, message, trace } = describeFailure(error);
    log.error(message, { exitCode });
    log.debug(trace);
    return exitCode;
  } finally {
    await sink.flush();
  }
}

async function serve(settings: Settings, env: NodeJS.ProcessEnv, log: Logger): Promise<number> {
  // The listeners stay, so that a second signal does not cut requests off.
  const signalled = new Promise<string>((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const app = await (await import('./start.ts')).startServer(settings, env, log);
  const { address, rateLimit, tokens } = settings;
  log.info('listening', { address, port: app.port, rateLimit, tokens: tokens.length });

  log.info('shutting down', { signal: await signalled });
  if (await app.stop()) {
    log.info('stopped');
    return exitCodes.success;
  }
  log.error('requests were cut off at the shutdown timeout', { seconds: settings.shutdownTimeoutSeconds });
  return exitCodes.timeout;
}

function show(text: string): number {
  print('stdout', text);
  return exitCodes.success;
}
