import { invalid } from '../../core/errors.ts';
import type { OutputFile } from '../../documents/write.ts';
import type { Catalog } from '../../recipe/catalog/catalog.ts';
import type { Report } from '../../report/report.ts';
import { refuseUnknownSkips } from '../../validate/checks.ts';
import type { ValidateOptions } from '../../validate/validate.ts';
import type { OptionValues } from '../options.ts';
import type { captureOptions, fitOptions, validationOptions } from '../shared-options.ts';
import type { ClusterContext } from './cluster.ts';

type Values = OptionValues<typeof validationOptions & typeof fitOptions & typeof captureOptions> & {
  allowFallback?: boolean;
};

/** What the flags that `validate` and `run` share ask of a validation. Call it before a capture, to refuse early. */
export function validationOf(values: Values, catalog: Catalog, context: ClusterContext): ValidateOptions {
  const { phase, noCluster, skipCheck, readOnly, checkTimeout, allowFallback, allowMismatch } = values;
  const { namespace, imagePullSecret, toleration, noCleanup } = values;
  refuseUnknownSkips(skipCheck, catalog.checks);
  if (readOnly && values.source === 'agent')
    throw invalid('--source agent creates Jobs, which --read-only forbids', {
      remedy: 'Leave out one of the two.',
    });
  return {
    catalog,
    phases: phase,
    noCluster,
    allowFallback,
    allowMismatch,
    skipChecks: skipCheck,
    live: { ...context, namespace, imagePullSecret, toleration, noCleanup, readOnly, checkTimeout },
  };
}

export async function evidenceIfAsked(report: Report, { evidenceDir }: Values): Promise<OutputFile[]> {
  if (evidenceDir === undefined) return [];
  return (await import('../../validate/evidence.ts')).evidenceFiles(report, evidenceDir);
}
