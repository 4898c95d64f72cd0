import type { Example } from '@longcheck/protocol/example';
import type { Finding, Symptom } from '@longcheck/protocol/finding';
import type { SearchReport } from '@longcheck/protocol/search-report';
import type { SearchTask } from '@longcheck/protocol/session/channel';
import type { Message } from '@longcheck/protocol/session/message';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Assignment, SliceEvent } from '@longcheck/protocol/slice';
import { ConfirmationQueue } from './confirmation-queue.ts';
import type { Death } from './death.ts';
import { MAX_DEATHS, MAX_WARM_UPS } from './limits.ts';
import type { Slice } from './options.ts';
import { SearchTotals } from './search-totals.ts';
import { outsideFinding, type Suspect } from './suspects.ts';

/** Enough to run the corpus again, which the report takes its coverage from. */
const MIN_RESUMED_SECONDS = 0.5;
/** A search that writes down every input is slower, and has to get as far as the one that died. */
const REPEAT_EXTRA_SECONDS = 2;
const WARNING_OUTPUT_CHARACTERS = 2000;

/** One property's search within a slice, which outlives the processes that it runs in. */
export class SupervisedSearch {
  readonly id: string;
  readonly queue: ConfirmationQueue;
  readonly totals = new SearchTotals();
  /** What the next process is to do. Undefined once the search has ended. */
  task: SearchTask | undefined;
  #assignment: Assignment;
  readonly #corpus = new Map<string, Example>();
  /** What the search begins with, and begins again with after set-up. Undefined where there is no point. */
  #start: SearchTask | undefined;
  #deaths = 0;
  /** The output of a death whose input is still to be found. */
  #unexplained: string | undefined;

  constructor(slice: Slice, assignment: Assignment, seed: number) {
    this.id = assignment.propertyId;
    this.#assignment = assignment;
    this.queue = new ConfirmationQueue(slice, assignment);
    this.task = this.#start = {
      type: 'search',
      assignment,
      seed,
      grow: slice.settings.grow,
      interruptible: false,
      journalFrom: null,
      avoid: [],
      warmUp: [],
    };
  }

  /** Takes a message about this property, and gives what the caller can be told at once. */
  *take(message: Message): Generator<SliceEvent> {
    this.queue.note(message);
    if (message.type === 'event') {
      yield* this.#takeEvent(message.event);
    } else if (message.type === 'late') {
      this.#suspect(message.symptom, message.tree, message.index + 1);
    } else if (message.type === 'ended') {
      this.task = undefined;
      if (message.error !== undefined) {
        this.#giveUp('The search ended with an error outside the predicate.', message.error);
      } else if (this.#unexplained !== undefined) {
        const cause = 'The test process died once, and did not when the same search was repeated.';
        this.#warn(cause, this.#unexplained);
      }
    }
  }

  /** Plans how to go on after the process died in this search. */
  recover({ symptom, tree }: Death, output: string): void {
    const { task } = this;
    if (task === undefined) {
      return;
    }
    this.#deaths++;
    if (symptom === undefined) {
      this.#giveUp(
        'The search stalled outside the predicate. Look for an arbitrary that never ends.',
        output,
      );
    } else if (this.#deaths > MAX_DEATHS || (tree === undefined && task.journalFrom === 0)) {
      this.#giveUp('The test process kept dying, so the search ended early.', output);
    } else if (tree === undefined) {
      this.#unexplained = output;
      this.task = this.#repeated(task);
    } else {
      this.#unexplained = undefined;
      this.#suspect(symptom, tree, this.totals.latest.runs);
      this.task = this.#resumed(task, symptom, tree);
    }
  }

  /** Plans to search again, since the search took set-up for a hang and so never got past it. */
  warmUpWith(tree: string, suspect: Suspect): void {
    const start = this.#start;
    if (start === undefined || start.warmUp.length === MAX_WARM_UPS) {
      return;
    }
    this.queue.forget(suspect);
    this.totals.reopen();
    this.#deaths = 0;
    const assignment = { ...start.assignment, known: this.queue.suspects.asKnown() };
    // It has its whole budget again, on top of what it has used.
    const { runs, seconds } = this.totals.earlier;
    const maxRuns = assignment.maxRuns && assignment.maxRuns + runs;
    this.#assignment = { ...assignment, seconds: assignment.seconds + seconds, maxRuns };
    this.task = this.#start = { ...start, assignment, warmUp: [...start.warmUp, tree] };
  }

  end(reason: SearchReport['stoppedBy']): void {
    this.task = this.#start = undefined;
    this.totals.stop(reason);
  }

  *#takeEvent(event: SliceEvent): Generator<SliceEvent> {
    if (event.type === 'progress') {
      const progress = this.totals.advance(event.progress);
      yield* progress === undefined ? [] : [{ ...event, progress }];
    } else if (event.type === 'corpus') {
      const entries = event.entries.filter(({ example }) => !this.#corpus.has(example.tree));
      for (const { example } of entries) {
        this.#corpus.set(example.tree, example);
      }
      yield* entries.length === 0 ? [] : [{ ...event, entries }];
    } else if (event.type === 'failure') {
      yield* this.#takeFailure(event.stage, event.finding);
    } else if (event.type === 'variants') {
      event.findings.forEach((finding) => this.queue.holdVariant(finding));
    } else if (event.type === 'report') {
      this.totals.finish(event.report);
    }
  }

  *#takeFailure(stage: 'seen' | 'final', claimed: Finding): Generator<SliceEvent> {
    const finding = {
      ...claimed,
      reproducible: false,
      runsToFind: claimed.runsToFind + this.totals.earlier.runs,
    };
    const suspect = this.queue.admit(finding);
    if (stage === 'final') {
      suspect.shrunk = finding;
    }
    yield* this.queue.announce(suspect, finding);
  }

  #suspect(symptom: Symptom, tree: string, runs: number): void {
    if (!this.queue.suspects.isKnown(symptom.signature)) {
      this.queue.admit(outsideFinding(symptom, tree, this.totals.earlier.runs + runs));
    }
  }

  /** The same seed makes the same inputs, and this time they are written down from where progress ended. */
  #repeated(task: SearchTask): SearchTask {
    return {
      ...task,
      assignment: { ...task.assignment, seconds: task.assignment.seconds + REPEAT_EXTRA_SECONDS },
      journalFrom: task.journalFrom === null ? this.totals.latest.runs : 0,
    };
  }

  #resumed(task: SearchTask, symptom: Symptom, tree: string): SearchTask {
    this.totals.carryOver();
    const { seconds, maxRuns = Infinity, maxFailures = Infinity, first, corpus } = this.#assignment;
    const failuresLeft = maxFailures - this.queue.suspects.newCount;
    const closing = failuresLeft <= 0 || this.#deaths === MAX_DEATHS;
    if (closing) {
      this.totals.stop(failuresLeft <= 0 ? 'max-failures' : 'process-died');
    }
    const runsLeft = closing ? 1 : Math.max(1, maxRuns - this.totals.earlier.runs);
    return {
      ...task,
      seed: task.seed + 1,
      assignment: {
        propertyId: this.id,
        first,
        earlierRuns: (this.#assignment.earlierRuns ?? 0) + this.totals.earlier.runs,
        seconds: Math.max(MIN_RESUMED_SECONDS, seconds - this.totals.earlier.seconds),
        ...(runsLeft < Infinity && { maxRuns: runsLeft }),
        ...(!closing && failuresLeft < Infinity && { maxFailures: failuresLeft }),
        corpus: [...corpus, ...this.#corpus.values()],
        known: this.queue.suspects.asKnown(),
      },
      interruptible: task.interruptible || isOverrun(symptom.kind),
      journalFrom: task.journalFrom === null ? null : 0,
      avoid: [...task.avoid, tree],
    };
  }

  #giveUp(cause: string, output: string): void {
    this.end('process-died');
    this.#warn(cause, output);
  }

  #warn(cause: string, output: string): void {
    this.totals.warn('process-died', `${cause}\n${output.slice(-WARNING_OUTPUT_CHARACTERS)}`.trimEnd());
  }
}
