import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gangIdLabel, gangOf } from '../../../../src/preflight/gang/identity.ts';
import { formatGangData, parseGangData } from '../../../../src/preflight/gang/peers.ts';
import { assignRanks } from '../../../../src/preflight/gang/ranks.ts';
import { groupAnnotation, volcano } from '../../../support/gangs.ts';
import { check } from '../../../support/property.ts';

const annotated = (group, labels = {}) => ({
  metadata: { annotations: { [groupAnnotation]: group }, labels },
});

describe('gangOf', () => {
  it('prefers an annotation to a label, and passes over an empty one', () => {
    expect(gangOf(annotated('Job_1.a', { job: 'b' }), 'ml', volcano)).toMatchObject({
      id: 'volcano-ml-Job_1.a',
      configMapName: 'preflight-volcano-ml-job-1-a',
    });
    expect(gangOf(annotated('', { job: 'b' }), 'ml', volcano).id).toBe('volcano-ml-b');
  });

  it('reads the native references', () => {
    const workloadRef = { name: 'llama-pretraining-workload', podGroup: 'workers' };
    expect(gangOf({ spec: { workloadRef } }, 'research-team').configMapName).toBe(
      'preflight-kubernetes-research-team-llama-pretraining-w-fc8b1b36',
    );
    const replica = { name: 'w', podGroup: 'g', podGroupReplicaKey: '1' };
    expect(gangOf({ spec: { workloadRef: replica } }, 'ml').id).toBe('kubernetes-ml-w-g-1');
    expect(gangOf({ spec: { schedulingGroup: { podGroupName: 'g' } } }, 'ml').id).toBe('kubernetes-ml-g');
  });

  it.each([null, {}, { metadata: { annotations: [] } }, annotated(7)])('finds no gang in %j', (pod) => {
    expect(gangOf(pod, 'ml', volcano)).toBeUndefined();
    expect(gangOf(pod, 'ml')).toBeUndefined();
  });

  it('always gives a valid name and label', () => {
    check(
      fc.property(fc.string({ minLength: 1, maxLength: 200, size: 'max' }), (group) => {
        const { id, configMapName } = gangOf(annotated(group), 'ml', volcano);
        for (const text of [configMapName, gangIdLabel(id)])
          expect(text).toMatch(/^[a-z][-a-z0-9]{0,61}[a-z0-9]$/);
      }),
    );
  });
});

describe("the ConfigMap's data", () => {
  it('keeps checks, no checks and a line of three fields apart', () => {
    const files = {
      expected_count: '3',
      peers: 'a;fd00::1;0;x,y\nb;10.0.0.2;1;\nc;10.0.0.3;2',
      master_addr: 'fd00::1',
      master_port: '1234',
      gang_id: 'g',
    };
    expect(parseGangData(files).peers.map(({ checks }) => checks)).toEqual(['x,y', '', undefined]);
    expect(formatGangData(parseGangData(files))).toEqual(files);
  });

  it.each([
    [{ peers: 'a;1.1.1.1' }, 'not of the form'],
    [{ peers: 'a;;0' }, 'not of the form'],
    [{ peers: 'a;1.1.1.1;0\nb;1.1.1.2;0' }, 'same rank'],
    [{ peers: 'a;1.1.1.1;0\na;1.1.1.2;1' }, 'same name'],
    [{ expected_count: '-1' }, 'not a whole number'],
  ])('refuses %j', (files, problem) => {
    expect(() => parseGangData(files)).toThrow(problem);
  });
});

it('never repeats a rank, moves a frozen one or changes its mind', () => {
  const pod = fc.record({ name: fc.constantFrom(...'abcdefg'), checks: fc.constantFrom('x', 'x', '') });
  const pods = fc.uniqueArray(pod, { selector: ({ name }) => name });
  check(
    fc.property(fc.array(pods), fc.integer({ min: 0, max: 5 }), fc.boolean(), (steps, size, isFormed) => {
      let before = [];
      for (const step of steps) {
        const live = step.map((each) => ({ ...each, ip: each.name }));
        const peers = assignRanks(before, live, { size, isFormed });
        expect(new Set(peers.map(({ rank }) => rank)).size).toBe(peers.length);
        expect(peers).toEqual(expect.arrayContaining(live.map((each) => expect.objectContaining(each))));
        for (const { name, rank } of before) {
          if (isFormed && live.some((each) => each.name === name))
            expect(peers.find((peer) => peer.name === name).rank).toBe(rank);
        }
        expect(assignRanks(peers, live.toReversed(), { size, isFormed })).toEqual(peers);
        before = peers;
      }
    }),
  );
});
