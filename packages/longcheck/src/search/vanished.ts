import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PropertyMatcher } from '@longcheck/harness/replay/matching';
import { findRenames, type Renames } from '@longcheck/judge/renames';
import type { PropertyInfo } from '@longcheck/protocol/property';
import type { LocalFailure } from '../local/failures.ts';
import type { Listing } from './listing.ts';

/** A stored example and a property to run it in, which may be its own under another name. */
export interface ExampleToRun {
  readonly stored: LocalFailure;
  readonly property: PropertyInfo;
}

/** The examples whose property is there, by its id or by what an ordinary test run would take for it. */
export function matchExamples(
  root: string,
  properties: readonly PropertyInfo[],
  failures: readonly LocalFailure[],
): ExampleToRun[] {
  const matcher = new PropertyMatcher(
    root,
    failures.map(({ property }) => property),
  );
  return properties.flatMap((property) =>
    matcher
      .idsOf(property, () => property.fingerprint)
      .flatMap((id) => failures.filter((failure) => failure.property.id === id))
      .map((stored) => ({ stored, property })),
  );
}

/** Whether the property's file is gone, or was listed whole without it. */
export function hasVanished(root: string, listing: Listing, { id, file }: PropertyInfo): boolean {
  const isListed = listing.properties.some((property) => property.id === id);
  return !isListed && (listing.wholeFiles.includes(file) || !existsSync(join(root, file)));
}

/** `resemblances` are the trials in which an example failed as it did before, once they have been made. */
export function pairVanished(
  vanished: readonly LocalFailure[],
  appeared: readonly PropertyInfo[],
  resemblances?: readonly ExampleToRun[],
): Renames {
  return findRenames(
    vanished.map(({ property, settled }) => ({
      ...property,
      lineage: property.id,
      hasOpenFailures: !settled,
      hasFailures: true,
      // A checkout has one neighbour, the code of the last search, which may be many commits back.
      listedOn: [1],
    })),
    appeared.map((property) => ({
      ...property,
      lineage: property.id,
      listedOn: [],
      isFresh: true,
      resembles: resemblances
        ?.filter((trial) => trial.property.id === property.id)
        .map(({ stored }) => stored.property.id),
    })),
  );
}
