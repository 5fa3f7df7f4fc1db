import { invalid } from '../../core/errors.ts';
import type { Exporter } from '../../events/exporter.ts';
import type { AuditLog } from '../../http/audit-log.ts';
import type { Context } from '../command.ts';
import { noSink, type exportOptions } from '../export-options.ts';
import type { OptionValues } from '../options.ts';
import { isBlank } from '../parse-options.ts';

export type ExportValues = OptionValues<typeof exportOptions>;
export type ExportContext = Context & { audit?: AuditLog };

function hasEmptySink({ sink }: ExportValues): boolean {
  return sink !== undefined && isBlank(sink);
}

export function warnOfEmptySink(values: ExportValues, log: Context['log']): void {
  if (hasEmptySink(values))
    log.warn('--sink is empty, so no event is sent. Set its secret or variable, or give "none".');
}

export function sinkAddress(values: ExportValues): string | undefined {
  return hasEmptySink(values) || values.sink === noSink ? undefined : values.sink;
}

/** Absent if there is neither a sink nor an event log. Open it before the work, as it checks the options. */
export async function openExporter(
  values: ExportValues,
  context: ExportContext,
): Promise<Exporter | undefined> {
  warnOfEmptySink(values, context.log);
  if (sinkAddress(values) === undefined && values.eventLog === undefined) {
    if (values.oidcTokenUrl === undefined && values.metadata.length === 0) return undefined;
    throw invalid('options for exporting events are given, but no --sink', { remedy: 'Add --sink URL.' });
  }
  const { exporterSettings } = await import('./exporter-settings.ts');
  const { createExporter } = await import('../../events/exporter.ts');
  const settings = exporterSettings(values, context);
  const metadata = settings.metadata();
  return createExporter({ ...settings, metadata: () => metadata });
}
