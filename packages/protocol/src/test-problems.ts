import type { SliceEvent } from './slice.ts';

/** The protocol's bound. */
const MAX_REASON_CHARACTERS = 4096;

/** Turns what keeps a property from a verdict into a problem of its test, which is known by name. */
export class TestProblems {
  readonly #names = new Map<string, string>();

  /** Learns the names from the events that pass. */
  note(event: SliceEvent): void {
    if (event.type === 'property') {
      this.#names.set(event.property.id, event.property.name);
    }
  }

  of(propertyId: string, reason: string): SliceEvent {
    const name = this.#names.get(propertyId) ?? '';
    return { type: 'unsearchable', name, reason: reason.slice(0, MAX_REASON_CHARACTERS) };
  }
}
