import type { Finding, Symptom } from '@longcheck/protocol/finding';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import { decodeTree, encodeTree } from '@longcheck/protocol/tree-codec';
import { askSurroundings, runAlone, type Inquiry, type Run, type Trial } from './confirmation/experiments.ts';
import { describeLack, isLocalAddress, type Lack } from './surroundings/lacks.ts';
import { failsTheSameWay } from './symptoms.ts';

/** The protocol's bound. */
const MAX_NOTES = 256;

export const SEEDED_NOTE =
  'This input fails only with certain numbers from Math.random. Longcheck seeds Math.random when it replays the example, so a run without Longcheck may pass.';

/** What a search saw of something that may be a failure. */
export interface Suspicion {
  readonly propertyId: string;
  readonly first: Finding;
  readonly smallest: Finding;
  /** It is stored already, so only a confirmed example is worth telling. */
  readonly isKnown: boolean;
  /** False once it has been announced, or has itself replaced a suspect. */
  readonly mayBeReplaced: boolean;
  /** The signatures of the property's other suspects and stored failures. */
  readonly otherSignatures: readonly string[];
  /** The trees of other failures that had run in its process before it. */
  readonly earlierFailures: readonly string[];
  /** What its error said was missing. */
  readonly lack: Lack | undefined;
  readonly hasPassedInSearch: boolean;
  /** Seeds for `Math.random` that no run has had. */
  readonly freshSeeds: readonly number[];
}

export type Confirmation =
  | { readonly type: 'failure'; readonly finding: Finding }
  /** Without instrumentation it fails in this way instead, which needs confirming in its turn. */
  | { readonly type: 'other-failure'; readonly finding: Finding }
  | { readonly type: 'surroundings'; readonly reason: string }
  /** It paid for set-up that is done once in a process. */
  | { readonly type: 'set-up'; readonly tree: string; readonly printed: string }
  | { readonly type: 'within-limit'; readonly printed: string }
  /** The search itself caused it, or it is no news. */
  | { readonly type: 'nothing' };

type Failing = Run & { readonly symptom: Symptom };

/** A suspect is a reproducible failure once it has failed alone, in a process of its own. */
export function* confirm(suspicion: Suspicion): Inquiry<Confirmation> {
  const { first, smallest } = suspicion;
  const candidates = smallest.example.tree === first.example.tree ? [smallest] : [smallest, first];
  const runs: (Run | undefined)[] = [];
  for (const candidate of candidates) {
    const run = yield* runAlone(trialOf(suspicion, candidate.example.tree));
    if (failsLike(candidate, run)) {
      return yield* judgeRepeated(suspicion, candidate, run);
    }
    runs.push(run);
  }
  const setUp = isOverrun(first.kind) ? yield* judgeSlowOnce(suspicion, runs) : undefined;
  if (setUp !== undefined || suspicion.isKnown) {
    return setUp ?? { type: 'nothing' };
  }
  const run = runs.at(-1);
  if (run?.symptom !== undefined && suspicion.mayBeReplaced) {
    const isNews = !suspicion.otherSignatures.includes(run.symptom.signature);
    return isNews ? { type: 'other-failure', finding: { ...first, ...run.symptom } } : { type: 'nothing' };
  }
  return isOverrun(first.kind)
    ? { type: 'within-limit', printed: run?.printed || first.example.printed }
    : yield* judgeUnrepeated(suspicion, run);
}

function trialOf({ propertyId }: Suspicion, tree: string): Trial {
  return { propertyId, input: { tree } };
}

function failsLike(symptom: Symptom, run: Run | undefined): run is Failing {
  return run?.symptom !== undefined && failsTheSameWay(symptom, run.symptom);
}

function* judgeRepeated(suspicion: Suspicion, candidate: Finding, run: Failing): Inquiry<Confirmation> {
  const trial = trialOf(suspicion, candidate.example.tree);
  const reason = yield* askSurroundings(trial, run, suspicion.hasPassedInSearch);
  if (reason !== undefined) {
    return { type: 'surroundings', reason };
  }
  const finding = confirmed(candidate, run);
  switch (yield* roleOfSeed(suspicion, finding)) {
    case 'cause':
      return { type: 'nothing' };
    case 'needed':
      return {
        type: 'failure',
        finding: { ...finding, notes: [...finding.notes, SEEDED_NOTE].slice(-MAX_NOTES) },
      };
    case 'none':
      return { type: 'failure', finding };
  }
}

/** What the plain process printed and threw is what a teammate's run will show. */
function confirmed(
  finding: Finding,
  { symptom, printed, structure, notes = [], environment }: Failing,
): Finding {
  // No limit was announced, so it may take the kind that the plain process gave it.
  const { kind, signature } = isOverrun(finding.kind) ? symptom : finding;
  return {
    ...finding,
    kind,
    signature,
    message: symptom.message,
    frames: symptom.frames.length > 0 ? symptom.frames : finding.frames,
    example: { ...finding.example, printed, structure },
    notes: [...finding.notes, ...notes.filter((note) => !finding.notes.includes(note))].slice(-MAX_NOTES),
    reproducible: true,
    environment,
  };
}

/**
 * Runs the input twice under each fresh seed. Where only the second runs fail, as when a "unique" name is
 * taken, repeating a seed is the cause.
 */
function* roleOfSeed(suspicion: Suspicion, finding: Finding): Inquiry<'none' | 'needed' | 'cause'> {
  const { root, seed } = decodeTree(finding.example.tree);
  if (seed === 0) {
    return 'none';
  }
  const trials = suspicion.freshSeeds.map((fresh) => trialOf(suspicion, encodeTree({ root, seed: fresh })));
  if (isOverrun(finding.kind)) {
    // Each such run takes the whole limit.
    const { runs } = yield { trials: trials.slice(0, 1) };
    return runs[0]?.verdict === 'passes' ? 'needed' : 'none';
  }
  const { runs } = yield { trials: trials.flatMap((trial) => [trial, trial]), throughFailures: true };
  const firsts = runs.filter((_, index) => index % 2 === 0);
  const seconds = runs.filter((_, index) => index % 2 === 1);
  if (!firsts.some((run) => failsLike(finding, run)) && seconds.every((run) => failsLike(finding, run))) {
    return 'cause';
  }
  return firsts.some((run) => run?.verdict === 'passes') ? 'needed' : 'none';
}

/** Set-up is paid once for all inputs. A slow input whose result is cached is slow for itself. */
function* judgeSlowOnce(
  suspicion: Suspicion,
  runs: readonly (Run | undefined)[],
): Inquiry<Confirmation | undefined> {
  const { first, smallest } = suspicion;
  const run = runs.at(-1);
  if (run?.wasSlowOnce !== true) {
    return undefined;
  }
  if (runs.length === 2 && runs[0]?.wasSlowOnce === true) {
    const trials = [first, smallest].map(({ example }) => trialOf(suspicion, example.tree));
    const [, second] = (yield { trials, throughFailures: true }).runs;
    if (second?.wasSlowOnce === true) {
      return { type: 'failure', finding: confirmed(smallest, { ...second, symptom: smallest }) };
    }
  }
  return { type: 'set-up', tree: first.example.tree, printed: run.printed };
}

function* judgeUnrepeated(suspicion: Suspicion, run: Run | undefined): Inquiry<Confirmation> {
  const { first, lack, earlierFailures } = suspicion;
  if (lack?.kind === 'network' && !lack.mayBeStaged && !isLocalAddress(lack.name)) {
    return { type: 'surroundings', reason: describeLack(lack) };
  }
  if (earlierFailures.length > 0 && run !== undefined) {
    const trials = [...earlierFailures, first.example.tree].map((tree) => trialOf(suspicion, tree));
    const { runs } = yield { trials, throughFailures: true };
    // An ordinary run ends at the first failure, so it never meets what that leaves behind.
    if (failsLike(first, runs.at(-1))) {
      return { type: 'nothing' };
    }
  }
  // Shrinking a failure that does not depend on its input proves nothing, so the input that was seen stays.
  const example = { ...first.example, printed: run?.printed || first.example.printed };
  const environment = run?.environment ?? first.environment;
  return { type: 'failure', finding: { ...first, example, environment, reproducible: false } };
}
