import { failsTheSameWay } from '@longcheck/judge/symptoms';
import type { Finding } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { isOverrun } from '../session/watchdog/cells.ts';
import type { Slice } from './options.ts';
import type { PropertySearch } from './property-search.ts';
import { shrinkOutside } from './shrink-outside.ts';
import type { Suspect } from './suspects.ts';
import { runTrials } from './trials.ts';
import type { Outcome, Trial } from './trials.ts';

const WARNING_INPUT_CHARACTERS = 500;

/** Yields the findings to try in fresh processes, is given what each did, and returns the one to report. */
type Inquiry = AsyncGenerator<Finding, Finding | undefined, Outcome | undefined>;

interface Case {
  readonly search: PropertySearch;
  readonly suspect: Suspect;
  readonly inquiry: Inquiry;
  trial?: Trial;
}

/**
 * Gives each suspect its `final` event. A process runs at most one example of each property, so that one
 * failure's leftovers cannot confirm another.
 */
export async function* confirmSuspects(
  slice: Slice,
  searches: readonly PropertySearch[],
): AsyncGenerator<SliceEvent> {
  const queues = searches.map((search) =>
    search.suspects.all.map((suspect): Case => ({
      search,
      suspect,
      inquiry: inquire(slice, search, suspect),
    })),
  );
  while (!slice.isOver()) {
    for (const queue of queues) {
      yield* advance(queue);
    }
    const trials = queues.flatMap(([first]) => first?.trial ?? []);
    if (trials.length === 0) {
      return;
    }
    for await (const event of runTrials(slice, trials)) {
      if (event.type === 'load-error') {
        yield event;
      }
    }
  }
}

/** Closes the cases at the head of a property's queue, until one needs a trial. */
async function* advance(queue: Case[]): AsyncGenerator<SliceEvent> {
  for (let [first] = queue; first !== undefined; [first] = queue) {
    const propertyId = first.search.id;
    const step = await first.inquiry.next(first.trial?.outcome);
    if (step.done !== true) {
      first.trial = { propertyId, input: { tree: step.value.example.tree } };
      return;
    }
    queue.shift();
    if (step.value !== undefined) {
      const environment = first.trial?.environment ?? step.value.environment;
      yield { type: 'failure', propertyId, stage: 'final', finding: { ...step.value, environment } };
    }
    if (step.value?.reproducible === true) {
      first.search.variants.release(first.suspect);
    }
  }
}

async function* inquire(slice: Slice, search: PropertySearch, { first, shrunk, known }: Suspect): Inquiry {
  const smallest = shrunk ?? withTree(first, await shrinkOutside(slice, search.id, first));
  const candidates = smallest.example.tree === first.example.tree ? [smallest] : [smallest, first];
  let outcome: Outcome | undefined;
  for (const candidate of candidates) {
    outcome = yield candidate;
    if (outcome?.verdict === 'fails' && failsTheSameWay(candidate, outcome.symptom)) {
      return confirmed(candidate, outcome);
    }
  }
  if (known) {
    return undefined;
  }
  const printed = outcome !== undefined && 'printed' in outcome ? outcome.printed : first.example.printed;
  if (!isOverrun(first.kind)) {
    // Shrinking a failure that does not depend on its input proves nothing, so the input that was seen stays.
    return { ...first, example: { ...first.example, printed }, reproducible: false };
  }
  if (outcome?.verdict === 'fails') {
    // Without instrumentation it was fast enough to reach a failure of another kind.
    const other = { ...withTree(first, first.example.tree), ...outcome.symptom };
    const suspect = { first: other, shrunk: undefined, announced: false, known: false };
    return yield* inquire(slice, search, suspect);
  }
  search.tally.warn(
    'unconfirmed-limit',
    `${first.message} In a fresh process without instrumentation it kept within the limit, so it is not a failure. Its input was ${printed.slice(0, WARNING_INPUT_CHARACTERS)}`,
  );
  return undefined;
}

function withTree(finding: Finding, tree: string): Finding {
  return { ...finding, example: { ...finding.example, tree } };
}

/** What the plain process printed and threw is what a teammate's run will show. */
function confirmed(finding: Finding, { symptom, printed }: Extract<Outcome, { verdict: 'fails' }>): Finding {
  const frames = symptom.frames.length > 0 ? symptom.frames : finding.frames;
  // No limit was announced, so it may take the kind that the plain process gave it.
  const { kind, signature } = isOverrun(finding.kind) ? symptom : finding;
  const example = { ...finding.example, printed };
  return { ...finding, kind, signature, message: symptom.message, frames, example, reproducible: true };
}
