import { MAX_EVENTS, MAX_TARGETS } from '../tuning/feedback.ts';
import type { CorpusCandidate } from './contender.ts';
import type { Entry } from './entry.ts';
import { Goal } from './goal.ts';

/** Keeps the best input of each `target` label. */
export class TargetFeedback {
  readonly goals = new Map<string, Goal>();

  judge(contender: CorpusCandidate): void {
    const { targets } = contender.execution.observation;
    if (targets.size === 0 || contender.execution.status !== 'passed') {
      return;
    }
    for (const [label, score] of targets) {
      if (!this.goals.has(label) && this.goals.size < MAX_TARGETS) {
        this.goals.set(label, new Goal((observation) => observation.targets.get(label) ?? -Infinity));
      }
      this.goals.get(label)?.offer(contender, score);
    }
  }
}

/** Counts each `event`, and keeps the smallest input that has it. */
export class EventFeedback {
  readonly events = new Map<string, { runs: number; holder: Entry | undefined }>();

  judge(contender: CorpusCandidate): void {
    const { events } = contender.execution.observation;
    if (events.size === 0) {
      return;
    }
    for (const label of events) {
      if (!this.events.has(label) && this.events.size < MAX_EVENTS) {
        this.events.set(label, { runs: 0, holder: undefined });
      }
      const event = this.events.get(label);
      if (event === undefined) {
        continue;
      }
      event.runs++;
      if (contender.execution.status !== 'failed' && contender.size < (event.holder?.size ?? Infinity)) {
        event.holder = contender.claim(event.holder, event.holder === undefined ? 'discovery' : 'none');
        if (event.runs < (event.holder.event?.runs ?? Infinity)) {
          event.holder.event = event;
        }
      }
    }
  }
}
