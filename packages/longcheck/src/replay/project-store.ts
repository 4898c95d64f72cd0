import { createHash } from 'node:crypto';
import { notify } from '@longcheck/harness/replay/messages';
import type { ReplayStore, RunLimits, StoredExample } from '@longcheck/harness/replay/store';
import type { FindingsRequest } from '@longcheck/protocol/api/examples';
import type { Finding } from '@longcheck/protocol/finding';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { count, plain } from '@longcheck/protocol/terminal-text';
import { readRunLimits } from '../config/run-limits.ts';
import { CommandError, messageOf } from '../errors.ts';
import { describeFindingCommit } from '../git/checkout.ts';
import { readCache } from '../local/cache.ts';
import { indexFailures, readFailuresOf } from '../local/failure-index.ts';
import { failureFile, readLocalFailures, storeFailure, type LocalFailure } from '../local/failures.ts';
import { writeLocalJson } from '../local/files.ts';
import { fileFinding } from '../local/filing.ts';
import { holdFile, type HeldFile } from '../local/held.ts';
import { outboxFile } from '../local/outbox.ts';
import { readPins } from '../local/pins.ts';
import { digestCode } from '../project/code-digest.ts';
import { findConnection, type Connection } from '../server/connection.ts';
import { examplesOfProperty } from './known-examples.ts';
import { ServerLink } from './server-link.ts';
import type { TestRun } from './test-run.ts';

/** The stored examples of a project, for an ordinary test run. Nothing that goes wrong here fails a test. */
export class ProjectStore implements ReplayStore {
  readonly root: string;
  /** A copy, because tests change the environment. */
  readonly #env: NodeJS.ProcessEnv;
  readonly #run: TestRun;
  #connection: Connection | undefined;
  #link: ServerLink | undefined;
  #examplesOf: (propertyId: string) => StoredExample[] = () => [];
  /** These two are read once, as the process runs the code that it loaded. */
  #code: string | undefined;
  #commit: FindingsRequest['commit'];

  constructor(root: string, run: TestRun, env: NodeJS.ProcessEnv) {
    this.root = root;
    this.#run = run;
    this.#env = { ...env };
  }

  limits(): RunLimits {
    return readRunLimits(this.root, this.#env.LONGCHECK_PROFILE);
  }

  /** Call it before any test starts: inside one, the wait could use up the test's time limit. */
  connect(): void {
    this.#guard("The server's examples are not fetched", () => {
      this.#connection = findConnection(this.#env);
      if (this.#connection !== undefined) {
        const link = new ServerLink(this.#connection, this.#run, this.#env);
        link.fetch();
        this.#link = link;
      }
    });
  }

  properties(): readonly PropertyInfo[] {
    const problem = this.#link?.problem();
    const server = (this.#connection && readCache(this.#run.home, this.#connection)?.failures) ?? [];
    if (problem !== undefined) {
      this.#sayOnce('server', `${problem} Replaying ${count(server.length, 'failure')} from the cache.`);
    }
    const { pins, damaged } = readPins(this.root);
    for (const path of damaged) {
      this.#sayOnce(
        path,
        `${path} is not a pin that this version can read, so it is not replayed. Restore it from git.`,
      );
    }
    const local = indexFailures(this.root);
    this.#examplesOf = (id) =>
      examplesOfProperty({ server, pins, local: readFailuresOf(this.root, local, id) }, id);
    return [...local, ...pins, ...server].map(({ property }) => property);
  }

  examples(propertyId: string): readonly StoredExample[] {
    return this.#examplesOf(propertyId);
  }

  record(property: PropertyInfo, finding: Finding): void {
    this.#guard('The failure is not stored', () => {
      const failure = this.#file(property, finding);
      storeFailure(this.root, failure);
      for (const { parts, value } of this.#outboxFiles(failure)) {
        writeLocalJson(this.#run.home, parts, value);
        this.#link?.sendOutbox();
      }
    });
  }

  hold(property: PropertyInfo, finding: Finding): () => void {
    const withdrawals: (() => void)[] = [];
    this.#guard('The failure is not stored', () => {
      const failure = this.#file(property, finding);
      withdrawals.push(holdFile(this.root, failureFile(failure)));
      withdrawals.push(...this.#outboxFiles(failure).map((file) => holdFile(this.#run.home, file)));
    });
    return () =>
      this.#guard('A failure that its test expects is stored', () =>
        withdrawals.forEach((withdraw) => withdraw()),
      );
  }

  #file(property: PropertyInfo, finding: Finding): LocalFailure {
    const code = (this.#code ??= digestCode(this.root));
    return fileFinding(readLocalFailures(this.root), { property, finding, untried: true, code });
  }

  #outboxFiles(failure: LocalFailure): HeldFile[] {
    if (this.#connection === undefined) {
      return [];
    }
    this.#commit ??= describeFindingCommit(this.root, this.#env);
    return [outboxFile(this.#connection, failure, this.#commit)];
  }

  #guard(consequence: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      const nextStep = error instanceof CommandError ? ` ${error.nextStep}` : '';
      this.#sayOnce(consequence, `${consequence}: ${messageOf(error)}${nextStep}`);
    }
  }

  #sayOnce(topic: string, message: string): void {
    let first = true;
    try {
      first = this.#run.claim(`said-${createHash('sha256').update(topic).digest('hex').slice(0, 16)}`);
    } catch {
      // Where nothing can be written, saying it in each process is better than never.
    }
    if (first) {
      notify(plain(message));
    }
  }
}
