import { randomInt } from 'node:crypto';
import { confirm } from '@longcheck/judge/confirmation';
import type { Finding } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { conduct } from './experiments.ts';
import type { Slice } from './options.ts';
import { shrinkOutside } from './shrink-outside.ts';
import type { SupervisedSearch } from './supervised-search.ts';
import type { Suspect } from './suspects.ts';

const WARNING_INPUT_CHARACTERS = 500;

/** A failure that needs the seed nine times in ten fails under all of these less than once in five. */
const FRESH_SEEDS = 16;
/** The widest range that `randomInt` takes. A seed of 0 means none. */
const SEED_LIMIT = 2 ** 48;

/** Has each suspect that is still open judged, and acts on the ruling. */
export async function* confirmSuspects(slice: Slice, search: SupervisedSearch): AsyncGenerator<SliceEvent> {
  for (const suspect of search.queue.open) {
    yield* confirmOne(slice, search, suspect, suspect.first, suspect.shrunk);
  }
}

async function* confirmOne(
  slice: Slice,
  search: SupervisedSearch,
  suspect: Suspect,
  first: Finding,
  shrunk: Finding | undefined,
): AsyncGenerator<SliceEvent> {
  const { id: propertyId, queue, totals } = search;
  const tree = shrunk?.example.tree ?? (await shrinkOutside(slice, propertyId, first));
  const ruling = yield* conduct(
    slice,
    confirm({
      propertyId,
      first,
      smallest: shrunk ?? { ...first, example: { ...first.example, tree } },
      isKnown: suspect.known,
      mayBeReplaced: !suspect.announced && first === suspect.first,
      ...queue.circumstancesOf(suspect),
      hasPassedInSearch: (totals.report()?.passed ?? 0) > 0,
      freshSeeds: Array.from({ length: FRESH_SEEDS }, () => randomInt(1, SEED_LIMIT)),
    }),
  );
  if (ruling === undefined) {
    return;
  }
  if (ruling.type === 'other-failure') {
    return yield* confirmOne(slice, search, suspect, ruling.finding, undefined);
  }
  queue.close(suspect, ruling.type === 'failure' && ruling.finding.reproducible);
  const warn = (finding: string, printed: string): void =>
    totals.warn(
      'unconfirmed-limit',
      `${first.message} ${finding} Its input was ${printed.slice(0, WARNING_INPUT_CHARACTERS)}`,
    );
  switch (ruling.type) {
    case 'failure':
      return yield { type: 'failure', propertyId, stage: 'final', finding: ruling.finding };
    case 'surroundings':
      search.end('health');
      return yield slice.problems.of(propertyId, ruling.reason);
    case 'set-up':
      search.warmUpWith(ruling.tree, suspect);
      return warn(
        'It was slow only the first time in a process, so that is taken for set-up and is not a failure. Do the set-up before fc.assert, or raise hangSeconds.',
        ruling.printed,
      );
    case 'within-limit':
      return warn(
        'In a fresh process without instrumentation it kept within the limit, so it is not a failure.',
        ruling.printed,
      );
    case 'nothing':
      return;
  }
}
