import type { ActiveCampaign } from '@longcheck/store/campaigns/active';
import type { Contender, SlicePlan } from '@longcheck/store/slices/search';
import { isBoosted, sum, weigh } from './weights.ts';

/** Starting a test runner takes a second or two, which a slice of this length makes a few per cent. */
const LONGEST_SLICE_SECONDS = 60;
const SHORTEST_SLICE_SECONDS = 10;
/** Less than this is not worth a process. */
const LEFTOVER_SECONDS = 0.5;
/** Below this, a turn goes on running the corpus. The property keeps its claim until it is worth more. */
const SHORTEST_TURN_SECONDS = 0.25;

/** A round is this share of the time given so far, so that little is ever staked on thin evidence. */
const ROUND_GROWTH = 0.5;
const SHORTEST_ROUND_SECONDS = 15;

/** First turns are short, so that every corpus is replayed soon and the rest of the time can follow what they show. */
const FIRST_ROUND_SHARE = 0.2;
const LONGEST_FIRST_TURN_SECONDS = 0.5;
const SHORTEST_FIRST_TURN_SECONDS = 0.05;
const SHORTEST_FIRST_SLICE_SECONDS = 4;

export type Budget = Pick<ActiveCampaign, 'budgetSeconds' | 'grantedSeconds' | 'sharing'>;

type Weighed = Contender & { readonly weight: number };
type Turn = { readonly property: Weighed; readonly seconds: number };

function remainingOf({ budgetSeconds, grantedSeconds }: Budget): number {
  return (budgetSeconds ?? Infinity) - grantedSeconds;
}

/** Every property gets one turn, however small the budget. */
export function wantsTime(campaign: ActiveCampaign): boolean {
  return (
    campaign.hasUnsearchedProperty ||
    (campaign.hasActiveProperty && remainingOf(campaign) >= LEFTOVER_SECONDS)
  );
}

/** The next slice of a campaign that has up to `workers` workers, or undefined if it has none to run now. */
export function planSlice(
  contenders: readonly Contender[],
  budget: Budget,
  workers: number,
): SlicePlan | undefined {
  const weights = budget.sharing === 'equal' ? [] : weigh(contenders);
  const weighed = contenders.map((contender, at) => ({
    ...contender,
    weight: weights[at] ?? 1 / contenders.length,
  }));
  const isFirstRound = weighed.some(({ turns }) => turns === 0);
  const turns = isFirstRound ? planFirstTurns(weighed, budget) : planLaterTurns(weighed, budget, workers);
  const [lead] = turns;
  return (
    lead && {
      file: lead.property.file,
      assignments: turns.map(({ property, seconds }) => ({
        propertyId: property.id,
        seconds,
        first: isFirstRound,
        // Nothing is known before the first turn, so it is charged as if all weights were equal.
        weightedSeconds:
          property.weightedSeconds + seconds * (isFirstRound ? weighed.length : 1 / property.weight),
      })),
    }
  );
}

/** Up to `count` slices, each planned as if those before it had been added. */
export function planSlices(
  contenders: readonly Contender[],
  budget: Budget,
  workers: number,
  count: number,
): SlicePlan[] {
  const byId = new Map(contenders.map((contender) => [contender.id, contender]));
  const plans: SlicePlan[] = [];
  let { grantedSeconds } = budget;
  while (plans.length < count) {
    const plan = planSlice([...byId.values()], { ...budget, grantedSeconds }, workers);
    if (plan === undefined) {
      break;
    }
    plans.push(plan);
    grantedSeconds += secondsOf(plan);
    for (const { propertyId, weightedSeconds } of plan.assignments) {
      const contender = byId.get(propertyId);
      if (contender !== undefined) {
        byId.set(propertyId, { ...contender, turns: contender.turns + 1, weightedSeconds });
      }
    }
  }
  return plans;
}

export function secondsOf({ assignments }: SlicePlan): number {
  return sum(assignments.map(({ seconds }) => seconds));
}

function planFirstTurns(properties: readonly Weighed[], budget: Budget): Turn[] {
  const unsearched = properties.filter(({ turns }) => turns === 0);
  const ready = unsearched
    .filter(({ waits }) => !waits)
    .toSorted((a, b) => Number(isBoosted(b)) - Number(isBoosted(a)));
  const inFile = ready.filter(({ file }) => file === ready[0]?.file);
  const fairShare = (budget.budgetSeconds ?? Infinity) / properties.length;
  const usual = Math.min(fairShare * FIRST_ROUND_SHARE, LONGEST_FIRST_TURN_SECONDS);
  const wanted = Math.max(usual, SHORTEST_FIRST_SLICE_SECONDS / inFile.length);
  const affordable = Math.min(wanted, fairShare, remainingOf(budget) / unsearched.length);
  const seconds = Math.max(affordable, SHORTEST_FIRST_TURN_SECONDS);
  return inFile
    .slice(0, Math.floor(LONGEST_SLICE_SECONDS / seconds))
    .map((property) => ({ property, seconds }));
}

/**
 * Weighted fair queueing. It looks one round ahead, works out what each property is owed by the end of it, and
 * runs the file that is owed most.
 */
function planLaterTurns(properties: readonly Weighed[], budget: Budget, workers: number): Turn[] {
  const remaining = remainingOf(budget);
  if (remaining < LEFTOVER_SECONDS) {
    return [];
  }
  const fileCount = new Set(properties.map(({ file }) => file)).size;
  const round = clamp(
    ROUND_GROWTH * budget.grantedSeconds,
    SHORTEST_ROUND_SECONDS,
    fileCount * LONGEST_SLICE_SECONDS,
  );
  const owed = shareOut(properties, Math.min(round, remaining));
  const owedByFile = new Map<string, number>();
  for (const { property, seconds } of owed) {
    owedByFile.set(property.file, (owedByFile.get(property.file) ?? 0) + seconds);
  }
  const [file, fileSeconds = 0] = [...owedByFile].toSorted((a, b) => b[1] - a[1])[0] ?? [];
  // Towards the end, slices shorten so that the workers finish together.
  const wanted = clamp(
    Math.min(fileSeconds, remaining / workers),
    SHORTEST_SLICE_SECONDS,
    LONGEST_SLICE_SECONDS,
  );
  const length = remaining - wanted < SHORTEST_SLICE_SECONDS / 2 ? remaining : wanted;
  const turns = owed
    .filter(({ property }) => property.file === file)
    .toSorted((a, b) => b.seconds - a.seconds);
  const worthwhile = stretchTo(turns, length).filter(
    ({ seconds }, at) => at === 0 || seconds >= SHORTEST_TURN_SECONDS,
  );
  // With very many alike, none is worthwhile alone: those that are owed most share the slice.
  const crowd = turns.slice(0, Math.max(1, Math.floor(length / SHORTEST_TURN_SECONDS)));
  const keepsMost = sum(worthwhile.map(({ seconds }) => seconds)) >= length / 2;
  return stretchTo(keepsMost ? worthwhile : crowd, length);
}

/** Shares `seconds` so that those who get any end level in weighted time. */
function shareOut(properties: readonly Weighed[], seconds: number): Turn[] {
  let level = Infinity;
  let weight = 0;
  let had = 0;
  for (const property of properties.toSorted((a, b) => a.weightedSeconds - b.weightedSeconds)) {
    if (property.weightedSeconds >= level) {
      break;
    }
    weight += property.weight;
    had += property.weight * property.weightedSeconds;
    level = (seconds + had) / weight;
  }
  return properties
    .map((property) => ({ property, seconds: (level - property.weightedSeconds) * property.weight }))
    .filter((turn) => turn.seconds > 0);
}

function stretchTo(turns: readonly Turn[], length: number): Turn[] {
  const factor = length / sum(turns.map(({ seconds }) => seconds));
  return turns.map(({ property, seconds }) => ({ property, seconds: seconds * factor }));
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
