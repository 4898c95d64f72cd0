import type { StoredExample } from '@longcheck/harness/replay/store';
import type { Replayable } from '@longcheck/protocol/api/examples';
import type { Finding } from '@longcheck/protocol/finding';
import { failureId } from '@longcheck/protocol/ids';
import { isReplayed } from '../local/failures.ts';
import type { LocalFailure } from '../local/failures.ts';
import type { Pin } from '../local/pins.ts';
import type { PropertyIndex } from '../local/property-index.ts';

export interface KnownExample extends StoredExample {
  readonly signature: string;
  readonly message: string;
}

export interface Sources {
  readonly server: readonly Replayable[];
  readonly local: readonly LocalFailure[];
  readonly pins: readonly Pin[];
}

export type IndexedSources = { readonly [Name in keyof Sources]: PropertyIndex<Sources[Name][number]> };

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
  function fromHere(
    { id, property }: LocalFailure | Pin,
    { example, kind, signature, message }: Finding | Pin,
    reproducible: boolean,
  ): KnownExample {
    const standing: Standing = standings.get(id) ?? { failureId: id, status: 'open', known: false };
    return Object.assign({ property, example, kind, signature, message, reproducible }, standing);
  }
  const all = fromServer.concat(
    pins.map((pin) => fromHere(pin, pin, true)),
    local.map((failure) => fromHere(failure, failure.finding, isReplayed(failure))),
  );
  const distinct = new Map<string, KnownExample>();
  for (const known of all) {
    const key = `${known.failureId} ${known.property.id} ${known.example.tree}`;
    if (distinct.get(key)?.reproducible !== true) {
      distinct.set(key, known);
    }
  }
  return [...distinct.values()];
}

/** As `mergeExamples`, for one property and without the work for the others. */
export function examplesOfProperty(sources: IndexedSources, propertyId: string): KnownExample[] {
  const local = sources.local.ofProperty(propertyId);
  const pins = sources.pins.ofProperty(propertyId);
  const own = sources.server.ofProperty(propertyId);
  // The server may have one of these failures under another property, whose standing holds here too.
  const elsewhere = [...local, ...pins]
    .filter(({ id }) => !own.some((failure) => failure.failureId === id))
    .flatMap(({ id }) => sources.server.withId(id));
  const merged = mergeExamples({ server: [...own, ...elsewhere], local, pins });
  return merged.filter(({ property }) => property.id === propertyId);
}
