import type { Unpacked } from '../snapshots/layout.ts';
import { type Caps, describeCap, estimateCopy, MEGABYTE } from './caps.ts';
import { isRunning, type Launched } from './launch.ts';
import { findExcess } from './usage.ts';

export const WATCH_MILLISECONDS = 250;
/** A sandbox that is ending cannot be measured for a moment. One that stays so is hiding. */
const MAX_BLIND_LOOKS = 120;

/** Holds one running suite to its caps. */
export class CapWatch {
  readonly #launched: Launched;
  readonly #caps: Caps;
  readonly #copiedBytes: number;
  readonly #refuse: (reason: string) => void;
  #outputBytes = 0;
  /** Undefined until the sandbox has been measured once. */
  #blindLooks: number | undefined;

  constructor(launched: Launched, snapshot: Unpacked, caps: Caps, refuse: (reason: string) => void) {
    this.#launched = launched;
    this.#caps = caps;
    this.#copiedBytes = estimateCopy(snapshot);
    this.#refuse = refuse;
  }

  /** Returns whether the sandbox could be measured. */
  look(): boolean {
    const usage = this.#launched.measure();
    const cap = usage && findExcess(usage, this.#caps, this.#copiedBytes);
    if (cap !== undefined) {
      this.#refuse(describeCap(cap, this.#caps));
    }
    return usage !== undefined;
  }

  /** To be called every `WATCH_MILLISECONDS`. */
  tick(): void {
    if (this.look()) {
      this.#blindLooks = 0;
    } else if (
      this.#blindLooks !== undefined &&
      isRunning(this.#launched.child) &&
      ++this.#blindLooks > MAX_BLIND_LOOKS
    ) {
      this.#refuse('The suite made its sandbox impossible to measure.');
    }
  }

  countOutput(bytes: number): void {
    this.#outputBytes += bytes;
    if (this.#outputBytes > this.#caps.outputMegabytes * MEGABYTE) {
      this.#refuse(describeCap('output', this.#caps));
    }
  }
}
