import { existsSync } from 'node:fs';
import { parseDuration } from '../../core/duration.ts';
import { AicrError, invalid } from '../../core/errors.ts';
import { readText } from '../../documents/read.ts';
import { createExporter } from '../../events/exporter.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import { parseEvents } from '../../events/read-events.ts';
import { openAuditLog } from '../../http/audit-log.ts';
import { counted } from '../../report/phrases.ts';
import type { Context, Outcome } from '../command.ts';
import type { options } from '../export.ts';
import type { OptionValues } from '../options.ts';
import { exporterSettings } from './exporter-settings.ts';
import { sinkAddress, warnOfEmptySink } from './exporter.ts';

type Values = OptionValues<typeof options>;

export async function executeExport(values: Values, context: Context): Promise<Outcome> {
  const { log } = context;
  const hasFiles = values.files.length > 0;
  warnOfEmptySink(values, log);
  if (sinkAddress(values) === undefined && (values.eventLog === undefined || !hasFiles))
    throw invalid('there is nowhere to send events', { remedy: 'Add --sink URL.' });
  const audit = openAuditLog({ file: values.auditLog, env: process.env, log });
  const settings = exporterSettings(values, { ...context, audit });
  // A missing name should fail today, not on the first day that a check fails.
  if (hasFiles) settings.metadata();
  else if (!existsSync(settings.folder)) {
    throw new AicrError('not-found', 'there is no event log here, and no file was given', {
      at: { file: settings.folder },
      remedy: 'Name a report or a file of events, or check --event-log.',
    });
  }
  const events = await readEvents(values, context);

  const exporter = await createExporter(settings);
  try {
    if (values.resend) exporter.requeue();
    exporter.append(events);
    await exporter.drain();
  } finally {
    await exporter.close();
  }
  const { delivered, pending } = exporter.counters();
  if (settings.sink) log.info(`Delivered ${counted(delivered, 'event')} to ${settings.sink.url.origin}.`);
  else
    log.warn(
      `There is no --sink, so nothing was sent: ${settings.folder} keeps ${counted(pending, 'event')}.`,
    );
  return { outputs: { delivered, pending } };
}

/** Oldest first. */
async function readEvents(values: Values, { log, signal }: Context): Promise<HealthEvent[]> {
  const { files, backfillMaxAge, backfillMaxEvents = Infinity } = values;
  if (files.length === 0 && (backfillMaxAge !== undefined || values.backfillMaxEvents !== undefined))
    throw invalid('the limits of a backfill apply to files', { remedy: 'Name a file, or leave them out.' });
  // Not an option of type duration, which ends at what a timer can hold: less than 30 days.
  const maxAgeMs = backfillMaxAge === undefined ? Infinity : parseDuration(backfillMaxAge);
  if (!maxAgeMs)
    throw invalid(`--backfill-max-age cannot be "${backfillMaxAge ?? ''}"`, {
      remedy: 'Write it like 720h.',
    });
  if (backfillMaxEvents === 0) throw invalid('--backfill-max-events cannot be 0', { remedy: 'Give more.' });

  const batches: HealthEvent[][] = [];
  for (const file of files) batches.push(parseEvents(await readText(file, { signal })));
  const all = batches.flat().map((event) => ({ event, time: Date.parse(event.generatedTimestamp) }));
  const oldest = Date.now() - maxAgeMs;
  const taken = all
    .filter(({ time }) => time >= oldest)
    .sort((a, b) => a.time - b.time)
    .slice(-backfillMaxEvents);
  if (taken.length < all.length)
    log.info(`The limits of the backfill leave out ${counted(all.length - taken.length, 'event')}.`);
  return taken.map(({ event }) => event);
}
