import type { Position } from '../core/errors.ts';

type Result = 'ok' | 'warning' | 'error' | 'unknown';

export interface Health {
  result: Result;
  /** Still on its way, whatever the result. "Pending" is `unknown` and progressing. */
  progressing: boolean;
  /** Why it could not be evaluated, here or below. Never set with `ok`. */
  err?: string;
}

export interface GroupKind {
  /** Empty for the core group. */
  group: string;
  kind: string;
}

/** A Kubernetes object, with its metadata checked. The rest is outside data. */
export interface KubeObject extends GroupKind {
  apiVersion: string;
  name: string;
  namespace?: string;
  uid?: string;
  labels: Record<string, string>;
  owners: { kind: string; name: string; uid?: string }[];
  /** The whole object: `metadata`, `spec`, `status`. */
  raw: Record<string, unknown>;
  /** Set if it was read from a file. */
  at?: Position;
}

/** One of the object's own conditions, or one that an analyzer made up, with its verdict. */
export interface Condition {
  type: string;
  status: string;
  reason?: string;
  message?: string;
  lastTransitionTime?: string;
  /** The usual mend, as a sentence. */
  remedy?: string;
  health: Health;
  /** Asks for a container's log tail. `previous` is for one that crashed and waits to start again. */
  log?: { namespace?: string; pod: string; container: string; previous: boolean };
  /** The tail, which the engine fills in for a few samples of each cause. */
  logTail?: string[];
}

export interface ObjectHealth {
  object: KubeObject;
  health: Health;
  conditions: Condition[];
  subobjects: ObjectHealth[];
}

export interface LabelSelector {
  matchLabels?: Record<string, string>;
  matchExpressions?: { key: string; operator: string; values?: string[] }[];
}

/** How sub-objects of one kind are found. */
export type Query = GroupKind & {
  /** The object's own by default. With none at all, every namespace is searched. */
  namespace?: string;
  /** Leaves out matches before they are judged, such as ReplicaSets scaled to 0. */
  where?: (candidate: KubeObject) => boolean;
} & (
    | { by: 'owner' }
    /** An empty selector matches every object, so ask nothing where there is no selector. */
    | { by: 'selector'; selector: LabelSelector; owned?: boolean }
    | { by: 'reference'; name: string }
  );

export interface AnalysisContext {
  /** What the queries found, judged. */
  subobjects: ObjectHealth[];
  /**
   * Whether every queried kind could be looked at. If not (a denied list, or a file that holds no object
   * of that kind), conclude nothing from a sub-object being absent.
   */
  complete: boolean;
  /** Milliseconds since 1970. */
  now: number;
  /** How long a state that is normal at start-up may last before it is an error. */
  graceMs: number;
  /** Whether a recipe asks for this object, so that having nothing to run is suspect. */
  required: boolean;
}

export interface Analysis {
  conditions: Condition[];
  /** Replaces the judged sub-objects: to drop some, or to add parts such as containers. */
  subobjects?: ObjectHealth[];
  /** By default the worst of the conditions and sub-objects, progressing if any is. */
  health?: Health;
}

/** Judges objects of some kinds. It is pure: the engine reads the cluster. If it throws, the object is Unknown. */
export interface Analyzer {
  /** The first analyzer that supports a kind judges it. */
  supports(kind: GroupKind): boolean;
  queries?(object: KubeObject): Query[];
  analyze(object: KubeObject, context: AnalysisContext): Analysis;
}

const ranks: Record<Result, number> = { unknown: 0, ok: 1, warning: 2, error: 3 };

/** The highest rank wins, and Unknown is the lowest: a condition that nobody knows does not hide the rest. */
export function aggregate(parts: readonly { health: Health }[]): Health {
  let result: Result = 'unknown';
  let progressing = false;
  for (const { health } of parts) {
    if (ranks[health.result] > ranks[result]) result = health.result;
    progressing ||= health.progressing;
  }
  return { result, progressing };
}

export function isReady({ result, progressing }: Health): boolean {
  return result === 'ok' && !progressing;
}
