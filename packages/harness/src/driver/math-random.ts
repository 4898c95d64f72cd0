import { Rng } from '@longcheck/engine/random';

const nativeRandom = Math.random;

/** Wide enough that a search of millions of runs is unlikely to draw one twice. */
const FRESH_SEEDS = Number.MAX_SAFE_INTEGER;

let users = 0;
let seed = 0;
let rng: Rng | undefined;
let isRepeating = true;

/** A spy may put this back after the last user has left, and then it must be random again. */
function seededRandom(): number {
  if (users === 0) {
    return nativeRandom();
  }
  if (rng === undefined) {
    seed = isRepeating ? seed : freshSeed();
    rng = new Rng(seed);
  }
  return rng.fraction();
}

/** Seeds `Math.random` until the returned function is called. A test's own stub, or a frozen `Math`, is left alone. */
export function takeMathRandom(): () => void {
  users++;
  if (Math.random === nativeRandom) {
    Reflect.set(Math, 'random', seededRandom);
  }
  return () => {
    if (--users > 0) {
      return;
    }
    isRepeating = true;
    if (Math.random === seededRandom) {
      Reflect.set(Math, 'random', nativeRandom);
    }
  };
}

/** What to store for the latest run, which was given `givenSeed`. In a tree, 0 says that `Math.random` was not called. */
export function storedSeed(givenSeed: number): number {
  return isRepeating ? givenSeed || 1 : seed;
}

export function seedMathRandom(newSeed: number): void {
  seed = newSeed || 1;
  rng = undefined;
}

/** Since it was last seeded. */
export function wasMathRandomUsed(): boolean {
  return rng !== undefined;
}

/** One that no run has had, in this process or another. */
export function freshSeed(): number {
  return 1 + Math.floor(nativeRandom() * (FRESH_SEEDS - 1));
}

export function repeatsSeeds(): boolean {
  return isRepeating;
}

/** Until the last user leaves, each run gets a fresh seed whatever its tree says. The latest has had `latestSeed`. */
export function stopRepeatingSeeds(latestSeed: number): void {
  isRepeating = false;
  seed = latestSeed;
}

/** Lets other runs come between a run and its record. The returned function goes back to that run. */
export function setSeedingAside(): () => void {
  const kept = { seed, rng };
  return () => void ({ seed, rng } = kept);
}
