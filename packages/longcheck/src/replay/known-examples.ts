import type { StoredExample } from '@longcheck/harness/replay/store';
import type { Replayable } from '@longcheck/protocol/api/examples';
import { failureId } from '@longcheck/protocol/ids';
import { isReplayed } from '../local/failures.ts';
import type { LocalFailure } from '../local/failures.ts';
import type { Pin } from '../local/pins.ts';

export interface KnownExample extends StoredExample {
  readonly signature: string;
  readonly message: string;
}

export interface Sources {
  readonly server: readonly Replayable[];
  readonly local: readonly LocalFailure[];
  readonly pins: readonly Pin[];
}

type Standing = Pick<KnownExample, 'failureId' | 'status' | 'known' | 'url'>;

function standingOf({ failureId: id, status, url, openOnDefaultBranch }: Replayable): Standing {
  return { failureId: id, status, url, known: openOnDefaultBranch };
}

/** A failure that was merged into another has that one's id on the server, and its own everywhere else. */
export function idsOf(failure: Replayable): string[] {
  return [failure.failureId, failureId(failure.property.id, failure.signature)];
}

/** Each example once. What the server says of a failure, such as "muted", holds for this machine's copies too. */
export function mergeExamples({ server, local, pins }: Sources): KnownExample[] {
  const fromServer = server.flatMap((failure) => {
    const { property, kind, signature, message, reproducible } = failure;
    const facts = { ...standingOf(failure), property, kind, signature, message, reproducible };
    return failure.examples.map((example) => ({ ...facts, example }));
  });
  if (local.length === 0 && pins.length === 0) {
    return fromServer;
  }
  const standings = new Map(
    server.flatMap((failure) => idsOf(failure).map((id) => [id, standingOf(failure)] as const)),
  );
  const fromHere = [
    ...pins.map((pin) => ({ ...pin, reproducible: true })),
    ...local.map((failure) => ({ ...failure, ...failure.finding, reproducible: isReplayed(failure) })),
  ].map(({ id, property, example, kind, signature, message, reproducible }): KnownExample => {
    const standing = standings.get(id) ?? { failureId: id, status: 'open', known: false };
    return { ...standing, property, example, kind, signature, message, reproducible };
  });
  const distinct = new Map<string, KnownExample>();
  for (const known of [...fromServer, ...fromHere]) {
    const key = `${known.failureId} ${known.property.id} ${known.example.tree}`;
    if (distinct.get(key)?.reproducible !== true) {
      distinct.set(key, known);
    }
  }
  return [...distinct.values()];
}

function groupBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): (key: string) => readonly Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return (key) => groups.get(key) ?? [];
}

/** As `mergeExamples`, for one property at a time and without the work for the others. */
export function examplesByProperty(sources: Sources): (propertyId: string) => KnownExample[] {
  const localOf = groupBy(sources.local, ({ property }) => property.id);
  const pinsOf = groupBy(sources.pins, ({ property }) => property.id);
  const serverOf = groupBy(sources.server, ({ property }) => property.id);
  const serverFailures = groupBy(sources.server, (failure) => failure.failureId);
  return (propertyId) => {
    const local = localOf(propertyId);
    const pins = pinsOf(propertyId);
    // The server may have one of these failures under another property, whose standing holds here too.
    const elsewhere = [...local, ...pins].flatMap(({ id }) => serverFailures(id));
    const server = [...new Set([...serverOf(propertyId), ...elsewhere])];
    return mergeExamples({ server, local, pins }).filter(({ property }) => property.id === propertyId);
  };
}
