import type { Finding } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import type { Suspect } from './suspects.ts';

/** The protocol's bound. */
const MAX_VARIANTS_OF_EVENT = 64;

/** Holds back the other failing inputs of a suspect until it is known to be a reproducible failure. */
export class Variants {
  readonly #held: { readonly finding: Finding; readonly suspect: Suspect | undefined }[] = [];
  readonly #released = new Set<Suspect>();

  /** Without a suspect, it is a variant of a stored failure, which needs no confirming. */
  hold(finding: Finding, suspect: Suspect | undefined): void {
    this.#held.push({ finding: { ...finding, reproducible: false }, suspect });
  }

  release(suspect: Suspect): void {
    this.#released.add(suspect);
  }

  *events(propertyId: string): Generator<SliceEvent> {
    const findings = this.#held
      .filter(({ suspect }) => suspect === undefined || this.#released.has(suspect))
      .map(({ finding }) => finding);
    for (let start = 0; start < findings.length; start += MAX_VARIANTS_OF_EVENT) {
      yield { type: 'variants', propertyId, findings: findings.slice(start, start + MAX_VARIANTS_OF_EVENT) };
    }
  }
}
