import { inspect } from 'node:util';

/** Bounds on what one run can say, so that a call in a loop cannot fill the memory or the report. */
const MAX_TARGETS = 64;
const MAX_EVENTS = 1024;
const MAX_NOTES = 256;
const MAX_LABEL_LENGTH = 1024;
const MAX_NOTE_LENGTH = 4096;

export const FEEDBACK_KEY = Symbol.for('longcheck.feedback');

/** Where `target`, `event` and `note` arrive. It never throws: a search must not fail where a plain run passes. */
export class UserFeedback {
  readonly targets = new Map<string, number>();
  readonly events = new Set<string>();
  notes: string[] = [];
  #running = false;

  begin(): void {
    if (this.targets.size > 0) this.targets.clear();
    if (this.events.size > 0) this.events.clear();
    if (this.notes.length > 0) this.notes = [];
    this.#running = true;
  }

  end(): void {
    this.#running = false;
  }

  target(score: unknown, label: unknown = ''): void {
    if (!this.#running || (typeof score !== 'number' && typeof score !== 'bigint')) return;
    // Scores are reported as JSON, which has no infinities.
    const finite = Math.max(-Number.MAX_VALUE, Math.min(Number(score), Number.MAX_VALUE));
    if (Number.isNaN(finite)) return;
    const name = show(label).slice(0, MAX_LABEL_LENGTH);
    const best = this.targets.get(name);
    if (best === undefined ? this.targets.size < MAX_TARGETS : finite > best) this.targets.set(name, finite);
  }

  event(label: unknown, value?: unknown): void {
    if (!this.#running || this.events.size >= MAX_EVENTS) return;
    const text = value === undefined ? show(label) : `${show(label)}: ${show(value)}`;
    this.events.add(text.slice(0, MAX_LABEL_LENGTH));
  }

  note(text: unknown): void {
    if (this.#running && this.notes.length < MAX_NOTES) this.notes.push(show(text).slice(0, MAX_NOTE_LENGTH));
  }
}

function show(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object' || value === null) return String(value);
  return inspect(value, { breakLength: Infinity, customInspect: false, showProxy: true });
}
