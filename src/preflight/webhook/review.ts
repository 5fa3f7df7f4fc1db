import type { IncomingMessage } from 'node:http';
import * as v from 'valibot';
import { parseJson } from '../../core/json.ts';
import { maxNesting, MiB } from '../../documents/limits.ts';
import type { Reply } from '../../http/routes.ts';
import { readBody } from '../../http/transport.ts';

/** The API server itself takes no request over 3 MiB. */
const maxBodyBytes = 4 * MiB;
const envelope = { apiVersion: 'admission.k8s.io/v1', kind: 'AdmissionReview' } as const;

const reviewSchema = v.object({
  apiVersion: v.literal(envelope.apiVersion),
  kind: v.literal(envelope.kind),
  request: v.object({
    uid: v.pipe(v.string(), v.nonEmpty()),
    kind: v.object({ group: v.optional(v.string(), ''), kind: v.string() }),
    subResource: v.optional(v.string(), ''),
    operation: v.string(),
    namespace: v.optional(v.string(), ''),
    dryRun: v.nullish(v.boolean(), false),
    object: v.optional(v.unknown()),
  }),
});

export type AdmissionRequest = v.InferOutput<typeof reviewSchema>['request'];

export interface Verdict {
  /** Why the pod is refused, if it is. */
  denial?: string;
  patch?: readonly unknown[];
  warnings?: readonly string[];
}

export interface Malformed {
  status: number;
  problem: string;
}

/** No problem quotes the body: a pod's variables may hold secrets. */
export async function readReview(request: IncomingMessage): Promise<AdmissionRequest | Malformed> {
  if (request.method !== 'POST') return { status: 405, problem: 'a review must be sent with POST' };
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    return { status: 415, problem: 'the content type of a review must be application/json' };
  let bytes: Buffer | undefined;
  try {
    bytes = await readBody({ body: request.iterator({ destroyOnReturn: false }) }, maxBodyBytes);
  } catch {
    return { status: 400, problem: 'the body broke off' };
  }
  if (bytes) return parseReview(bytes.toString());
  // A client that is cut off while it sends never sees the answer.
  request.resume();
  return { status: 413, problem: `the body is over ${maxBodyBytes / MiB} MiB` };
}

function parseReview(text: string): AdmissionRequest | Malformed {
  const value = parseJson(text);
  if (value === undefined) return { status: 400, problem: 'the body is not JSON' };
  if (nestsBeyond(maxNesting, value))
    return { status: 400, problem: `the body nests beyond the limit of ${maxNesting} levels` };
  const { success, output, issues } = v.safeParse(reviewSchema, value, { abortEarly: true });
  if (success) return output.request;
  const [issue] = issues;
  const fault = `${v.getDotPath(issue) ?? 'its top level'} is ${issue.input === undefined ? 'missing' : 'not valid'}`;
  return { status: 400, problem: `the body is not an ${envelope.kind} of ${envelope.apiVersion}: ${fault}` };
}

function nestsBeyond(levels: number, value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => nestsBeyond(levels - 1, item));
}

export function reviewReply(uid: string, { denial, patch = [], warnings = [] }: Verdict): Reply {
  const response = {
    uid,
    allowed: denial === undefined,
    ...(denial !== undefined && { status: { code: 400, reason: 'BadRequest', message: denial } }),
    ...(patch.length > 0 && {
      patchType: 'JSONPatch',
      patch: Buffer.from(JSON.stringify(patch)).toString('base64'),
    }),
    ...(warnings.length > 0 && { warnings }),
  };
  return { contentType: 'application/json', text: JSON.stringify({ ...envelope, response }) };
}
