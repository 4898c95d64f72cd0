import type { StoredExample } from '@longcheck/harness/replay/store';
import type { Replayable } from '@longcheck/protocol/api/examples';
import type { Finding } from '@longcheck/protocol/finding';
import { failureId } from '@longcheck/protocol/ids';
import { isReplayed, type LocalFailure } from '../local/failures.ts';
import type { Pin } from '../local/pins.ts';

export interface KnownExample extends StoredExample {
  readonly signature: string;
  readonly message: string;
}

export interface ExampleSources {
  readonly server: readonly Replayable[];
  readonly local: readonly LocalFailure[];
  readonly pins: readonly Pin[];
}

type Standing = Pick<KnownExample, 'failureId' | 'status' | 'known' | 'url'>;

function standingOf({ failureId: id, status, url, openOnDefaultBranch }: Replayable): Standing {
  return { failureId: id, status, url, known: openOnDefaultBranch };
}

type Copy = Pick<Pin, 'id' | 'property' | 'example' | 'signature'>;

/**
 * Finds the server's failure that one of this machine is a copy of. Two causes under one signature get their ids in
 * the order in which they were found, so the example counts for more than the id.
 */
export function finderIn(server: readonly Replayable[]): (copy: Copy) => Replayable | undefined {
  const byKey = new Map<string, Replayable>();
  for (const failure of server) {
    const { property, signature, examples } = failure;
    // A failure that was merged into another has that one's id on the server, and its own everywhere else.
    byKey.set(`signature ${failureId(property.id, signature)}`, failure);
    byKey.set(`id ${failure.failureId}`, failure);
    examples.forEach(({ tree }) => byKey.set(`example ${property.id} ${signature} ${tree}`, failure));
  }
  return ({ id, property, example, signature }) =>
    byKey.get(`example ${property.id} ${signature} ${example.tree}`) ??
    byKey.get(`id ${id}`) ??
    byKey.get(`signature ${id}`);
}

/** Each example once. What the server says of a failure, such as "muted", holds for this machine's copies too. */
export function mergeExamples({ server, local, pins }: ExampleSources): KnownExample[] {
  const fromServer = server.flatMap((failure) => {
    const { property, kind, signature, message, reproducible } = failure;
    const facts = { ...standingOf(failure), property, kind, signature, message, reproducible };
    return failure.examples.map((example) => ({ ...facts, example }));
  });
  if (local.length === 0 && pins.length === 0) {
    return fromServer;
  }
  const findOwn = finderIn(server);
  function fromHere(
    { id, property }: LocalFailure | Pin,
    { example, kind, signature, message }: Finding | Pin,
    reproducible: boolean,
  ): KnownExample {
    const own = findOwn({ id, property, example, signature });
    const standing: Standing = own ? standingOf(own) : { failureId: id, status: 'open', known: false };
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
export function examplesOfProperty(sources: ExampleSources, propertyId: string): KnownExample[] {
  const isOwn = ({ property }: Pick<Pin, 'property'>): boolean => property.id === propertyId;
  const [local, pins] = [sources.local.filter(isOwn), sources.pins.filter(isOwn)];
  // The server may have one of these failures under another property, whose standing holds here too.
  const ids = new Set([...local, ...pins].map(({ id }) => id));
  const server = sources.server.filter((failure) => isOwn(failure) || ids.has(failure.failureId));
  return mergeExamples({ server, local, pins }).filter(isOwn);
}
