import type { Entry } from '@longcheck/engine/feedback/entry';
import type { Feedback } from '@longcheck/engine/feedback/feedback';
import type { Example } from '@longcheck/protocol/example';
import { exampleId } from '@longcheck/protocol/ids';
import type { CorpusEntry } from '@longcheck/protocol/search-report';
import { encodeTree } from '@longcheck/protocol/tree-codec';
import type { Executor } from '../executor.ts';
import type { SearchHost } from '../subject.ts';

const ENTRIES_OF_EVENT = 200;

/** A corpus example's text is only for show. */
const MAX_PRINTED_LENGTH = 4096;

/** A larger tree costs every later slice more than it is likely to teach. */
const MAX_SHARED_TREE_LENGTH = 256 * 1024;

/** What one search adds to the corpus that slices share, and what it finds that corpus can do without. */
export class SharedCorpus {
  /** As their runs left them. */
  readonly #args = new WeakMap<Entry, readonly unknown[]>();
  readonly #unsent = new WeakSet<Entry>();
  readonly #inherited = new Set<string>();
  readonly #executor: Executor;
  readonly #host: SearchHost;
  readonly #feedback: Feedback;
  readonly #resendsInherited: boolean;
  #attributedBranches = 0;

  /** On a new snapshot, inherited examples are sent again with the lines that they now reach. */
  constructor(executor: Executor, host: SearchHost, feedback: Feedback, resendsInherited: boolean) {
    this.#executor = executor;
    this.#host = host;
    this.#feedback = feedback;
    this.#resendsInherited = resendsInherited;
  }

  noteKept(entry: Entry, args: readonly unknown[]): void {
    this.#args.set(entry, args);
    this.#unsent.add(entry);
  }

  printed(entry: Entry): string {
    return this.#executor.print(entry.input, this.#args.get(entry) ?? []).slice(0, MAX_PRINTED_LENGTH);
  }

  noteInherited(example: Example): void {
    this.#inherited.add(example.tree);
  }

  /** Sends the entries that still hold a claim. Most are replaced by smaller ones before their turn comes. */
  flush(): void {
    const newBranches = this.#attributeBranches();
    const entries = this.#feedback.corpus.entries.flatMap(
      (entry) => this.#toSend(entry, newBranches.get(entry)) ?? [],
    );
    for (let start = 0; start < entries.length; start += ENTRIES_OF_EVENT) {
      const propertyId = this.#executor.subject.id;
      this.#host.emit({
        type: 'corpus',
        propertyId,
        entries: entries.slice(start, start + ENTRIES_OF_EVENT),
      });
    }
  }

  /** The ids of the inherited examples that were run and that no kept entry is. */
  redundant(): string[] {
    const kept = new Set(this.#feedback.corpus.entries.map((entry) => encodeTree(entry.input)));
    return [...this.#inherited].filter((tree) => !kept.has(tree)).map((tree) => exampleId({ tree }));
  }

  #attributeBranches(): Map<Entry | undefined, number[]> {
    const { branches } = this.#feedback;
    const byEntry = new Map<Entry | undefined, number[]>();
    for (const branch of branches.reached.slice(this.#attributedBranches)) {
      const holder = branches.holderOf(branch);
      byEntry.set(holder, byEntry.get(holder) ?? []);
      byEntry.get(holder)?.push(branch);
    }
    this.#attributedBranches = branches.reached.length;
    return byEntry;
  }

  #toSend(entry: Entry, newBranches: readonly number[] = []): CorpusEntry | undefined {
    if (!this.#unsent.delete(entry)) {
      return undefined;
    }
    const tree = encodeTree(entry.input);
    const isNews = !this.#inherited.has(tree) || (this.#resendsInherited && newBranches.length > 0);
    if (!isNews || tree.length > MAX_SHARED_TREE_LENGTH) {
      return undefined;
    }
    const newLines = this.#host.locate(newBranches).map(({ path, lines }) => ({ path, lines }));
    return { example: { version: 1, tree, printed: this.printed(entry) }, newLines };
  }
}
