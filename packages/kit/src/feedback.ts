interface Sink {
  event(label: string, value?: string | number | boolean): void;
}

const SINK = Symbol.for('longcheck.feedback');

/** Counts something that happened in this run. Outside a search there is no sink, and it does nothing. */
export function event(label: string, value: string): void {
  (globalThis as { [SINK]?: Sink })[SINK]?.event(label, value);
}
