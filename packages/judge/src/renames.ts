import type { PropertyInfo } from '@longcheck/protocol/property';

/** A property that was there before and is not now. */
export interface Vanished extends Omit<PropertyInfo, 'id'> {
  /** What its failures are kept under. */
  readonly lineage: string;
  readonly hasOpenFailures: boolean;
  /** `previous`: the commit before had it. `line`: another of this line of commits did. `elsewhere`: only another branch. */
  readonly seenOn: 'previous' | 'line' | 'elsewhere';
}

/** A property that has never been there before. */
export interface Appeared extends PropertyInfo {
  /** The lineages whose examples fail in it as they did before. Undefined until they have been tried. */
  readonly resembles: readonly string[] | undefined;
}

type Evidence = (old: Vanished, current: Appeared) => boolean;

/** Enough by themselves. */
const WRITTEN: readonly Evidence[] = [
  (old, current) => old.fingerprint !== undefined && old.fingerprint === current.fingerprint,
  (old, current) =>
    old.seenOn !== 'elsewhere' && old.name === current.name && old.position === current.position,
];

const CIRCUMSTANTIAL: readonly Evidence[] = [
  (old, current) => current.resembles?.includes(old.lineage) === true,
  // Another test in the same file may pass the examples for no good reason, which must not read as a fix.
  (old, current) => old.seenOn === 'previous' && old.file === current.file && !old.hasOpenFailures,
];

export interface Renames {
  /** The lineage that each followed property takes over, by its id. */
  readonly followed: ReadonlyMap<string, string>;
  /** The examples of these lineages are to be tried in these properties, before the question is asked again. */
  readonly trials: readonly { readonly lineage: string; readonly propertyId: string }[];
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
    (old, current) => old.hasOpenFailures && old.seenOn !== 'elsewhere' && current.resembles === undefined,
  );
  if (trials.length === 0) {
    CIRCUMSTANTIAL.forEach(pairBy);
  }
  return { followed, trials };
}
