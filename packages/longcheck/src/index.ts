interface Feedback {
  target(score: number, label: string): void;
  event(label: string, value: string | number | boolean | undefined): void;
  note(text: string): void;
}

const FEEDBACK = Symbol.for('longcheck.feedback');

/** Only a search installs a receiver, so these calls cost an ordinary test run next to nothing. */
function feedback(): Feedback | undefined {
  return (globalThis as { [FEEDBACK]?: Feedback })[FEEDBACK];
}

/**
 * Steers the search towards inputs with a higher score. Each label is climbed on its own.
 *
 * @example target(longestBucket, 'collisions');
 */
export function target(score: number, label: string = ''): void {
  feedback()?.target(score, label);
}

/**
 * Counts the runs in which something happened. An input that shows a new event is kept.
 *
 * @example event('cache', hit ? 'hit' : 'miss');
 */
export function event(label: string, value?: string | number | boolean): void {
  feedback()?.event(label, value);
}

/**
 * Adds a line to the report, if this run turns out to be a failure's smallest example.
 *
 * @example note(`encoded as ${encoded}`);
 */
export function note(text: string): void {
  feedback()?.note(text);
}
