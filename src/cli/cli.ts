import type { Command, Outcome } from '../commands/command.ts';
import { exitCodes } from '../core/errors.ts';
import { productName, productVersion } from '../core/product.ts';
import { readLogMode, readRequest, type Request } from './arguments.ts';
import { createLogger, type LogMode, type MaskingLogger } from './log.ts';
import { print } from './streams.ts';
import { describeFailure, supervise } from './supervise.ts';

/** Runs one command line and returns its exit code. */
export async function runCli(args: readonly string[], commands: readonly Command[]): Promise<number> {
  let mode: LogMode = { debug: false, json: false };
  let log = createLogger(mode, printLog);
  try {
    if (args[0] === '__complete') {
      print('stdout', (await import('./complete.ts')).complete(args.slice(1), commands));
      return exitCodes.success;
    }
    mode = readLogMode(args, process.env);
    log = createLogger(mode, printLog);
    return await serve(readRequest(args, commands, process.env), commands, log, mode);
  } catch (error) {
    const { exitCode, message, trace } = describeFailure(error);
    log.error(message, mode.json ? { exitCode } : {});
    log.debug(trace);
    return exitCode;
  }
}

async function serve(
  request: Request,
  commands: readonly Command[],
  log: MaskingLogger,
  mode: LogMode,
): Promise<number> {
  if (request.kind === 'version') {
    print('stdout', `aicr version ${productVersion} (${productName})\n`);
    return exitCodes.success;
  }
  if (request.kind === 'help') {
    const { commandHelp, generalHelp } = await import('./help.ts');
    print('stdout', request.command ? commandHelp(request.command) : generalHelp(commands));
    return exitCodes.success;
  }

  const { command, values } = request;
  log.debug('starting', { command: command.name, version: productVersion, node: process.version });
  const present = async ({ report, stdout }: Outcome): Promise<void> => {
    if (report) (await import('./present.ts')).presentReport(report, stdout, log, mode);
    else if (stdout !== undefined) print('stdout', stdout);
  };
  const outcome = await supervise((signal) => command.run(values, { log, signal, print: printData }), {
    runsUntilStopped: command.runsUntilStopped,
    onCancelled: (partial) => (partial.cancelled ? present(partial) : undefined),
  });
  await present(outcome);
  if (outcome.error) throw outcome.error;
  return outcome.failed ? exitCodes.findings : exitCodes.success;
}

function printData(text: string): void {
  print('stdout', text);
}

function printLog(line: string): void {
  print('stderr', line);
}
