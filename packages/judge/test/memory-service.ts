// A store in memory that asks the judge what the real one asks it, so that thousands of stories take seconds.
import { exampleId } from '@longcheck/protocol/ids';
import { compareExamples } from '@longcheck/protocol/simpler';
import { play } from '../../../workers/scheduler/test/scripted-suite.ts';
import { admit, kindOfExample, mustWait } from '../src/admission.ts';
import { assignBlame, chooseBase } from '../src/blame.ts';
import { findCandidates, newFailureId, supersedesExamples } from '../src/filing.ts';
import { CommitHistory, isUncommitted } from '../src/history.ts';
import { isFailing, outcomeOfReplay, outcomeOfUnrun } from '../src/outcomes.ts';
import { findRenames, neighboursOf } from '../src/renames.ts';
import { judge } from '../src/review.ts';
import { byCommit, listTrials } from '../src/trials.ts';
import { combineVerdicts, verdictOfReplay, verdictOfSighting } from '../src/verdicts.ts';

const MAX_ROUNDS = 200;

export class MemoryService {
  failures = [];
  #commits = [];
  #ancestry = new Map();
  #suites = new Map();
  #listed = new Map();
  #properties = new Map();
  #waiting = [];
  #clock = 0;
  #history;

  /** Runs a campaign to its end, and gives the failures that it met with their blame. */
  upload({ commit: described, ancestry, base: named, suite }) {
    const commit = {
      ...described,
      key: this.#commits.length + 1,
      uploadedAt: new Date(++this.#clock),
      runnable: true,
    };
    this.#commits.push(commit);
    ancestry.forEach((link) => this.#ancestry.set(link.sha, link));
    this.#suites.set(commit, suite);
    this.#history = new CommitHistory({
      defaultBranch: 'main',
      commits: this.#commits,
      ancestry: [...this.#ancestry.values()],
    });
    const base = chooseBase(commit, named, this.#history);
    const listed = this.#list(commit, suite);
    this.failures.forEach((failure) => this.#replay(failure, commit, true));
    for (const property of listed) {
      const own = this.failures.filter(
        (failure) => failure.lineage === property.lineage && this.#fails(failure, commit),
      );
      const known = own.map(({ id, examples, verdicts }) => {
        const { example, symptom } = examples.find((each) =>
          isFailing(verdicts.get(commit).runs[each.exampleId]),
        );
        return { id, example, signature: symptom.signature };
      });
      for (const event of play(suite, {
        file: property.file,
        assignments: [{ propertyId: property.id, known }],
      })) {
        const findings =
          event.type === 'variants' ? event.findings : event.stage === 'final' ? [event.finding] : [];
        findings.forEach((finding) =>
          this.#see({ finding, stage: event.stage ?? 'variant', property, commit, base }),
        );
      }
    }
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const rulings = this.#review(commit, base);
      if (rulings !== undefined) {
        return rulings;
      }
    }
    throw new Error('The judge never came to rest.');
  }

  #fails = (failure, commit) => isFailing(failure.verdicts.get(commit)?.outcome);

  #list(commit, suite) {
    const found = Object.keys(suite).flatMap((file) =>
      [...play(suite, { file })].flatMap((event) => event.property ?? []),
    );
    const fresh = found.filter(({ id }) => !this.#properties.has(id));
    fresh.forEach((info) => this.#properties.set(info.id, { ...info, lineage: info.id }));
    const listed = found.map(({ id }) => this.#properties.get(id));
    this.#listed.set(commit, listed);
    const neighbours = neighboursOf(commit, this.#history).map((other) => this.#listed.get(other));
    const failuresOf = (lineage) => this.failures.filter((failure) => failure.lineage === lineage);
    const describe = (property) => ({
      ...property,
      listedOn: [...neighbours.keys()].filter((at) => neighbours[at].includes(property)),
      isFresh: fresh.some(({ id }) => id === property.id),
      hasFailures: failuresOf(property.lineage).length > 0,
      hasOpenFailures: failuresOf(property.lineage).some(
        ({ isOpen, verdicts }) =>
          isOpen && verdicts.get(this.#history.previous(commit))?.outcome !== 'passes',
      ),
    });
    const appeared = listed.map(describe);
    const vanished = [...this.#properties.values()]
      .filter(
        ({ lineage, file }) =>
          !listed.some((other) => other.lineage === lineage) && typeof suite[file] !== 'string',
      )
      .map(describe);
    for (const { lineage, propertyId } of findRenames(vanished, appeared).trials) {
      const property = appeared.find(({ id }) => id === propertyId);
      const runs = failuresOf(lineage).flatMap((failure) =>
        failure.examples.map((each) => this.#run(failure, each, property, commit)),
      );
      property.resembles = [
        ...(property.resembles ?? []),
        ...(runs.some(({ outcome }) => outcome === 'fails') ? [lineage] : []),
      ];
    }
    findRenames(vanished, appeared).followed.forEach((lineage, id) =>
      this.#follow(this.#properties.get(id).lineage, lineage),
    );
    return listed;
  }

  #follow(own, lineage) {
    const failures = this.failures.filter((failure) => [own, lineage].includes(failure.lineage));
    for (const failure of failures) {
      const first = failures.find(({ exampleIds }) =>
        exampleIds.some((id) => failure.exampleIds.includes(id)),
      );
      failure.verdicts = new Map([...failure.verdicts].filter(([, { outcome }]) => outcome !== 'absent'));
      if (first !== failure) {
        // Stands in for a merge.
        failure.verdicts.forEach((verdict, commit) => this.#record(first, commit, verdict, verdict.replay));
        first.signatures.push(...failure.signatures);
        this.failures = this.failures.filter((other) => other !== failure);
      }
    }
    [...failures, ...this.#properties.values()]
      .filter((each) => each.lineage === own)
      .forEach((each) => (each.lineage = lineage));
  }

  #run(failure, { example, symptom }, property, commit) {
    const job = { file: property.file, attempts: 4, examples: [{ propertyId: property.id, example }] };
    const events = [...play(this.#suites.get(commit), job)];
    const result = events.find(({ type }) => type === 'verdict');
    const owners = (signatures) =>
      this.failures
        .filter(
          (other) =>
            other.lineage === failure.lineage && other.signatures.some((own) => signatures.includes(own)),
        )
        .map(({ id }) => id);
    const isAbsent = result === undefined && events[0]?.type !== 'load-error';
    return {
      result,
      outcome: isAbsent ? 'absent' : outcomeOfReplay({ failureId: failure.id, symptom }, result, owners),
    };
  }

  #replay(failure, commit, isLatest = false) {
    const names = [...this.#listed.get(commit), ...this.#properties.values()].filter(
      ({ lineage }) => lineage === failure.lineage,
    );
    const property = names.find(({ file }) => file in this.#suites.get(commit));
    const hasUnknownBrokenFile = Object.entries(this.#suites.get(commit)).some(
      ([file, script]) =>
        typeof script === 'string' && ![...this.#properties.values()].some((known) => known.file === file),
    );
    const run = (stored) =>
      property
        ? this.#run(failure, stored, property, commit)
        : { outcome: outcomeOfUnrun('absent', { hasUnknownBrokenFile }) };
    const examples = failure.examples.map((stored) => ({ ...stored, stored, ...run(stored) }));
    for (const waiting of this.#waiting.filter(({ holder }) => holder === failure)) {
      waiting.runs[commit.key] = run({ example: waiting.finding.example, symptom: waiting.finding }).outcome;
    }
    const verdict = verdictOfReplay({ failureId: failure.id, generation: failure.generation }, examples);
    for (const { stored, outcome, result } of isFailing(verdict.outcome) ? examples : []) {
      const isNews = isLatest && !isUncommitted(commit);
      stored.current = isNews ? isFailing(outcome) : stored.current;
      failure.signatures.push(...(isFailing(outcome) ? [result.symptom.signature] : []));
    }
    this.#record(failure, commit, verdict, { at: ++this.#clock, outcome: verdict.outcome });
  }

  #record(failure, commit, verdict, replay?) {
    const known = failure.verdicts.get(commit);
    const combined = combineVerdicts(known, verdict);
    failure.verdicts.set(commit, {
      ...combined,
      commitKey: commit.key,
      isEarly: false,
      replay: replay ?? known?.replay ?? null,
    });
  }

  #candidates({ finding, property }) {
    return findCandidates(
      finding,
      this.failures.filter(({ lineage }) => lineage === property.lineage),
    );
  }

  #see(sighting) {
    const [holder] = this.#candidates(sighting);
    const situation = {
      failsHere: holder && this.#fails(holder, sighting.commit),
      hasOtherCommits: this.#commits.length > 1,
    };
    if (holder !== undefined && mustWait(sighting, holder, situation)) {
      this.#waiting.push({ ...sighting, holder, kind: kindOfExample(sighting), runs: {} });
    } else if (sighting.stage !== 'variant') {
      this.#file(sighting, holder);
    }
  }

  #file({ finding, property, commit, stage }, chosen?) {
    const failure = chosen ?? {
      id: newFailureId(
        property.lineage,
        finding,
        this.failures.map(({ id }) => id),
      ),
      lineage: property.lineage,
      isOpen: true,
      hasShrunkExample: true,
      generation: 0,
      memberCount: 1,
      isFoundByWorker: true,
      overruledFrom: null,
      overruledTo: null,
      signatures: [finding.signature],
      examples: [],
      exampleIds: [],
      reproducible: finding.reproducible || stage === 'variant',
      cause: finding.cause,
      verdicts: new Map(),
      isUncommitted: isUncommitted(commit),
      authors: isUncommitted(commit) ? commit.checkouts : null,
    };
    this.failures.push(...(chosen ? [] : [failure]));
    const here = { isUncommitted: isUncommitted(commit), outcome: failure.verdicts.get(commit)?.outcome };
    if (supersedesExamples(finding, failure, here)) {
      failure.generation++;
      failure.examples.forEach((stored) => (stored.current = false));
    }
    const id = exampleId(finding.example);
    if (!failure.exampleIds.includes(id)) {
      failure.exampleIds.push(id);
      failure.examples.push({
        exampleId: id,
        example: finding.example,
        symptom: finding,
        current: failure.isUncommitted || !here.isUncommitted,
      });
    }
    this.#record(
      failure,
      commit,
      verdictOfSighting(
        { failureId: failure.id, generation: failure.generation },
        { ...finding, reproducible: failure.reproducible },
      ),
    );
  }

  /** One round of the scheduler. Undefined if it has led to more evidence. */
  #review(commit, base) {
    const history = this.#history;
    const reviewOf = (failure) => ({ ...failure, verdicts: [...failure.verdicts.values()] });
    const trialsOf = (failure) => byCommit(listTrials(reviewOf(failure), history));
    const [waiting] = this.#waiting;
    if (waiting !== undefined) {
      const candidates = this.#candidates(waiting);
      const admission = admit(
        waiting,
        candidates.map((each) => ({ ...each, trials: trialsOf(each) })),
        history,
      );
      if (admission.type === 'probe') {
        admission.commits.forEach((other) =>
          new Set([waiting.holder, ...candidates]).forEach((each) => this.#replay(each, other)),
        );
      } else if (this.#waiting.shift() && admission.type !== 'drop') {
        this.#file(
          waiting,
          candidates.find(({ id }) => id === admission.failureId),
        );
      }
      return undefined;
    }
    let isBusy = false;
    const rulings = this.failures.flatMap((failure) => {
      const { judgement, probes } = judge(reviewOf(failure), history);
      if (judgement !== undefined) {
        const { state, authors, episodes, branchFixes } = judgement;
        Object.assign(failure, {
          judgement,
          authors,
          isOpen: state === 'open',
          isUncommitted: authors !== null,
        });
        const fixes = [...episodes.map(({ fixedInCommit }) => fixedInCommit), ...branchFixes];
        failure.verdicts.forEach((verdict, { id }) => (verdict.isFix = fixes.includes(id)));
      }
      const charge = {
        commit,
        base,
        trials: trialsOf(failure),
        exampleIds: failure.exampleIds,
        episodes: judgement?.episodes,
      };
      const ruling = judgement && this.#fails(failure, commit) ? assignBlame(charge, history) : undefined;
      for (const other of [...probes, ...(ruling?.probe ? [ruling.probe] : [])]) {
        this.#replay(failure, other);
        isBusy = true;
      }
      return ruling === undefined ? [] : [{ failure, commit, ...ruling }];
    });
    return isBusy ? undefined : rulings;
  }
}

/** The example that a list shows, or with a commit, that commit's report. */
export function shownExample({ examples, verdicts }, commit?) {
  const failsThere = ({ exampleId: id }) => Number(isFailing(verdicts.get(commit)?.runs[id]));
  return examples.toSorted(
    (left, right) =>
      failsThere(right) - failsThere(left) ||
      Number(right.current) - Number(left.current) ||
      compareExamples(left.example, right.example),
  )[0].example;
}
