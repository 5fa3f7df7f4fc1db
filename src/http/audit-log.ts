import { messageOf } from '../core/errors.ts';
import type { Logger } from '../core/logger.ts';
import { timestampOf } from '../core/timestamp.ts';
import { openRotatingFile } from './audit-file.ts';
import { redactRequest, type AuditedRequest } from './audit-redact.ts';
import { auditSettings } from './audit-settings.ts';

export interface AuditLog {
  /** Call before sending. For a write it returns the function that records the status, 0 for no answer. */
  begin(request: AuditedRequest): ((status: number) => void) | undefined;
}

export interface AuditOptions {
  /** Switches the log on, whatever AUDIT_ENABLED says. */
  file?: string;
  env: NodeJS.ProcessEnv;
  log: Logger;
}

const writeMethods = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** The audit log, if it is switched on. Throws if it cannot be written. There is nothing to close. */
export function openAuditLog({ file, env, log }: AuditOptions): AuditLog | undefined {
  const settings = auditSettings(file, env);
  if (!settings) return undefined;
  const warn = (error: unknown): void => {
    log.warn(`The audit log ${settings.file} could not be updated: ${messageOf(error)}`);
  };
  const append = openRotatingFile(settings, warn);

  // A cancelled run exits without waiting for answers, yet the server may have acted.
  const unanswered = new Set<(status: number) => void>();
  const recordUnanswered = (): void => {
    for (const record of unanswered) record(0);
  };

  return {
    begin(request) {
      const { method } = request;
      if (!writeMethods.includes(method)) return undefined;
      const { url, body } = redactRequest(settings.bodies ? request : { ...request, body: undefined });
      const record = (status: number): void => {
        if (!unanswered.delete(record)) return;
        if (unanswered.size === 0) process.off('exit', recordUnanswered);
        const timestamp = timestampOf();
        const entry = { timestamp, component: 'aicr', method, url, response_code: status, requestBody: body };
        append(`${JSON.stringify(entry)}\n`);
      };
      if (unanswered.size === 0) process.on('exit', recordUnanswered);
      unanswered.add(record);
      return record;
    },
  };
}
