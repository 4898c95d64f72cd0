import type { PropertyInfo } from '@longcheck/protocol/property';
import type { Eventually, Subject } from '../driver/subject.ts';

/** One `fc.assert`, caught before it ran anything. */
export interface CaughtProperty {
  /** Has no fingerprint in an instrumented process, where the predicate's text is not the user's. */
  readonly info: PropertyInfo;
  readonly subject: Subject;
}

/** What the hook calls in a test process that runs a job. */
export interface JobHandler {
  /** A test begins, so the file has loaded. */
  testStarted(name: string): void;
  /**
   * Takes the place of `fc.assert`, which then returns as if the property had held. Asynchronous calls
   * never overlap, and the runner's time limit waits for them.
   */
  property(caught: CaughtProperty): Eventually<void>;
  /** The property's test has ended, and may be one that expects it to fail. A second look decides. */
  doubt(propertyId: string): void;
  /** With a `propertyId`, this withdraws a property that an earlier look had found. */
  unsearchable(name: string, reason: string, propertyId?: string): void;
}
