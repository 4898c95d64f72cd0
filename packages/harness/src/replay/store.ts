import type { Example, Verdict } from '@longcheck/protocol/example';
import type { FailureKind, Finding } from '@longcheck/protocol/finding';
import type { PropertyInfo } from '@longcheck/protocol/property';

/** An example of a stored failure, with the property as it was when the failure was stored. */
export interface StoredExample {
  readonly failureId: string;
  readonly property: PropertyInfo;
  readonly example: Example;
  readonly kind: FailureKind;
  readonly reproducible: boolean;
  readonly status: 'open' | 'fixed' | 'muted';
  /** Open on the default branch, so `LONGCHECK_KNOWN=warn` applies. */
  readonly known: boolean;
  readonly url?: string | undefined;
}

/** What the project's config allows an example that was stored as a hang or as out of memory. */
export interface RunLimits {
  readonly hangSeconds?: number | undefined;
  readonly memoryMegabytes?: number | undefined;
}

/** What an ordinary test run needs from the client. All of it is synchronous, as `fc.assert` can be. */
export interface ReplayStore {
  /** The project's root, which test files are named relative to. */
  readonly root: string;
  /** The properties that have examples, in any order and with repeats. Called once, at the first `fc.assert`. */
  properties(): readonly PropertyInfo[];
  examples(propertyId: string): readonly StoredExample[];
  /** A failure that the run found by itself, given once its test has failed. */
  record(property: PropertyInfo, finding: Finding): void;
  /**
   * Writes a failure at once, before its test has ended, and returns what withdraws it. It counts as stored
   * only if this process dies first.
   */
  hold?(property: PropertyInfo, finding: Finding): () => void;
  limits?(): RunLimits;
  /** For `longcheck replay`: run the stored examples once each, with no time limit, and nothing else. */
  readonly only?: { report(example: StoredExample, verdict: Verdict): void } | undefined;
}
