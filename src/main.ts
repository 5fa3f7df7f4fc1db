import { runCli } from './cli/cli.ts';
import { commands } from './commands/index.ts';

// The files in dist/ call these. Each exits outright, so that a socket left open cannot hold up a finished run.

export async function cli(): Promise<never> {
  process.exit(await runCli(process.argv.slice(2), commands));
}

export async function daemon(): Promise<never> {
  const { runDaemon } = await import('./server/daemon.ts');
  process.exit(await runDaemon(process.argv.slice(2), process.env));
}

export async function action(commandName: string): Promise<never> {
  const command = commands.find(({ name }) => name === commandName);
  if (!command) throw new Error(`no command is named ${commandName}`);
  const { runAction } = await import('./actions/action.ts');
  process.exit(await runAction(command));
}

export async function post(): Promise<never> {
  await (await import('./actions/post.ts')).runPost();
  process.exit(0);
}

export async function bundleWorker(): Promise<void> {
  (await import('./server/bundle/worker.ts')).serveJobs();
}
