import type { PropertyInfo } from '@longcheck/protocol/property';
import type { CommitNode, CommitHistory } from './history.ts';

interface Listed extends Omit<PropertyInfo, 'id'> {
  /** What its corpus and failures are kept under. */
  readonly lineage: string;
  /** The neighbouring commits that have it, by their place among them: 0 is the previous one. */
  readonly listedOn: readonly number[];
}

/** A property that has been seen before, and is not in this commit. */
export interface Vanished extends Listed {
  readonly hasFailures: boolean;
  /** Not counting those that pass on the previous commit. */
  readonly hasOpenFailures: boolean;
}

/** A property of this commit that may have taken the place of one. */
export interface Appeared extends Listed {
  readonly id: string;
  /** It has neither a corpus nor a failure. */
  readonly isFresh: boolean;
  /** The lineages whose examples fail in it as they did before. Undefined until they have been tried. */
  readonly resembles: readonly string[] | undefined;
}

type Evidence = (old: Vanished, current: Appeared) => boolean;

/** Two properties that a commit has had side by side are two. */
const mayReplace: Evidence = (old, current) =>
  old.listedOn.length > 0 && !old.listedOn.some((commit) => current.listedOn.includes(commit));

/** Enough by themselves. */
const WRITTEN: readonly Evidence[] = [
  (old, current) =>
    old.fingerprint !== undefined &&
    old.fingerprint === current.fingerprint &&
    (current.isFresh || mayReplace(old, current)),
  (old, current) =>
    old.name === current.name && old.position === current.position && mayReplace(old, current),
];

const CIRCUMSTANTIAL: readonly Evidence[] = [
  (old, current) => current.resembles?.includes(old.lineage) === true,
  // Another test in the same file may pass the examples for no good reason, which must not read as a fix.
  (old, current) =>
    old.file === current.file && old.listedOn.includes(0) && current.isFresh && !old.hasOpenFailures,
];

export interface Renames {
  /** The lineage that each followed property takes over, by its id. */
  readonly followed: ReadonlyMap<string, string>;
  /** The examples of these lineages are to be tried in these properties, before the question is asked again. */
  readonly trials: readonly { readonly lineage: string; readonly propertyId: string }[];
}

/** A rename shows within a few commits, even if some of them do not load. */
const NEIGHBOURS = 20;

/** The commits whose properties this one's may have taken over from: its previous one first. */
export function neighboursOf(commit: CommitNode, history: CommitHistory): CommitNode[] {
  const earlier: CommitNode[] = [];
  for (
    let other = history.previous(commit);
    other && earlier.length < NEIGHBOURS;
    other = history.previous(other)
  ) {
    earlier.push(other);
  }
  // An upload can come after those of its descendants.
  return [...earlier, ...history.commits.filter((other) => history.previous(other) === commit)];
}

/** Pairs properties by the strongest evidence that fits exactly one on each side. */
export function findRenames(vanished: readonly Vanished[], appeared: readonly Appeared[]): Renames {
  const followed = new Map<string, string>();
  const unpaired = (evidence: Evidence): { lineage: string; propertyId: string }[] => {
    const taken = new Set(followed.values());
    const left = vanished.filter(({ lineage }) => !taken.has(lineage));
    return appeared
      .filter(({ id }) => !followed.has(id))
      .flatMap((current) => {
        const lineages = new Set(left.filter((old) => evidence(old, current)).map(({ lineage }) => lineage));
        return [...lineages].map((lineage) => ({ lineage, propertyId: current.id }));
      });
  };
  const pairBy = (evidence: Evidence): void => {
    const pairs = unpaired(evidence);
    const counts = new Map<string, number>();
    for (const key of pairs.flatMap(({ lineage, propertyId }) => [`old ${lineage}`, `new ${propertyId}`])) {
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    for (const { lineage, propertyId } of pairs) {
      if (counts.get(`old ${lineage}`) === 1 && counts.get(`new ${propertyId}`) === 1) {
        followed.set(propertyId, lineage);
      }
    }
  };

  WRITTEN.forEach(pairBy);
  const trials = unpaired(
    (old, current) => old.hasFailures && current.resembles === undefined && mayReplace(old, current),
  );
  if (trials.length === 0) {
    CIRCUMSTANTIAL.forEach(pairBy);
  }
  return { followed, trials };
}
