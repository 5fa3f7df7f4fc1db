import { AicrError } from '../../core/errors.ts';
import type { HealthEvent } from '../../events/health-event.ts';
import type { Finding } from '../../report/report.ts';
import { emptyNamespaceFinding, policyFindings, unlistedFinding } from './findings.ts';
import { cachedLookups, type Listing } from './lookups.ts';
import { groupByScope, type Policy } from './policy.ts';
import { presenceOf, type PolicySource } from './source.ts';
import { stateInMemory, type PolicyState } from './state.ts';
import { commitTransitions, judgePolicy, type Judged } from './transitions.ts';

export interface EvaluateOptions {
  /** Without it, every unhealthy object is a transition. */
  state?: PolicyState;
  /** Must have stored the events when it returns. */
  emit?: (events: readonly HealthEvent[]) => void;
  signal?: AbortSignal;
}

/** Judges every object once. The findings tell how things are; the events, what changed. */
export async function evaluatePolicies(
  policies: readonly Policy[],
  source: PolicySource,
  { state = stateInMemory(), emit = () => undefined, signal }: EvaluateOptions = {},
): Promise<{ findings: Finding[]; events: HealthEvent[] }> {
  const findings = new Map<Policy, Finding[]>();
  const listings: (Listing & { policies: Policy[] })[] = [];
  for (const group of groupByScope(policies)) {
    try {
      listings.push({ ...group, objects: await source.list(group.scope) });
    } catch (error) {
      if (!(error instanceof AicrError)) throw error;
      for (const policy of group.policies) findings.set(policy, [unlistedFinding(policy, error)]);
    }
  }
  const lookups = cachedLookups(listings, source.get);
  const judged: Judged[] = [];
  for (const listing of listings) {
    const presence = await presenceOf(listing, source);
    // Also in a missing namespace: what was unhealthy there is gone, and recovers.
    for (const policy of listing.policies) {
      const judging = { lookups, matches: state.matchesOf(policy), signal };
      const result = await judgePolicy(policy, listing.objects, judging);
      judged.push(result);
      findings.set(policy, presence ? [emptyNamespaceFinding(policy, presence)] : policyFindings(result));
    }
  }
  const events = commitTransitions(judged, state, emit);
  // A scheduled job can count on the file, also where nothing changed.
  if (!events.length) state.save();
  return { findings: policies.flatMap((policy) => findings.get(policy) ?? []), events };
}
