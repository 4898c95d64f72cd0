import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Feedback } from '../src/feedback/feedback.ts';
import { Dictionary } from '../src/mutators/dictionary.ts';
import { MutatorPicker } from '../src/mutators/picker.ts';
import { Rng } from '../src/random.ts';
import { ScheduledStage } from '../src/schedule.ts';
import { STAGES } from '../src/stages/table.ts';
import { hashOf } from '../src/tree/hash.ts';
import { domainOf } from './inputs.ts';

const sensors = { settle() {}, constantsNear: () => undefined };

function emptyState() {
  const rng = new Rng(1);
  const parts = {
    dictionary: new Dictionary(rng),
    picker: new MutatorPicker(),
    feedback: new Feedback(sensors),
  };
  return {
    ...parts,
    rng,
    sensors,
    earlierRuns: 0,
    unsolved: [],
    usual: { size: 0, effort: 0 },
    stability: {},
  };
}

/** One branch, a target, and a comparison that never matches. Both scores are on a plateau. */
function executionOf({ root }) {
  const branches = { branches: [0], branchCount: 1, hits: [1], totalHits: 1 };
  const sites = { sites: new Uint32Array(1), siteCount: 1, below: [5], above: [Infinity], matches: [0] };
  const labels = { targets: new Map([['score', 1]]), events: new Set() };
  const comparisons = [{ site: 0, kind: 'equal', left: 1, right: 6 }];
  return {
    status: 'passed',
    input: { root, seed: 0 },
    observation: { ...branches, ...sites, ...labels, comparisons },
  };
}

/** The drafts that a stage asks for, from a corpus of one input at which climbs have failed. */
function draftsOf(stage) {
  const domain = domainOf(fc.array(fc.nat(), { minLength: 4 }));
  const state = emptyState();
  const { feedback } = state;
  state.unsolved.push(feedback.judge(executionOf(domain.generate())).entry);
  feedback.targets.goals.get('score').failedClimbs = 2;
  const scheduled = new ScheduledStage(stage, state);
  return Array.from({ length: 20 }).flatMap(() => {
    const attempt = scheduled.take();
    if (attempt !== undefined) scheduled.give(feedback.judge(executionOf(domain.generate(attempt.draft))));
    return attempt === undefined ? [] : [hashOf(attempt.draft)];
  });
}

describe.each(STAGES)('$name', (stage) => {
  it('asks for runs, which the seed alone decides', () => {
    expect(draftsOf(stage).length).toBeGreaterThan(5);
    expect(draftsOf(stage)).toEqual(draftsOf(stage));
  });

  it('lets the others have their turn while there is no corpus and every draft is rejected', () => {
    const scheduled = new ScheduledStage(stage, emptyState());
    if (scheduled.take() !== undefined) scheduled.give(undefined);
    expect(scheduled.clock).toBeGreaterThan(0);
  });
});

it("lowers a stage's share while it gains nothing, and restores it at a gain", () => {
  function* run() {
    for (;;) yield { watch: 'branches' };
  }
  const scheduled = new ScheduledStage({ energy: { gaining: 4, stalled: 1 }, run }, emptyState());
  const shareOf = (effort, gain) => {
    const before = scheduled.clock;
    scheduled.take();
    scheduled.give({ effort, gain, observation: { siteCount: 0 } });
    return effort / (scheduled.clock - before);
  };
  expect(shareOf(1, 'none')).toBeCloseTo(4);
  expect(shareOf(1e10, 'discovery')).toBeCloseTo(1);
  expect(shareOf(1, 'none')).toBeCloseTo(4);
});
