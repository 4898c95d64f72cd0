import { Rng } from '@longcheck/engine/random';

const nativeRandom = Math.random;

let users = 0;
let seed = 0;
let rng: Rng | undefined;

/** A spy may put this back after the last user has left, and then it must be random again. */
function seededRandom(): number {
  if (users === 0) {
    return nativeRandom();
  }
  rng ??= new Rng(seed);
  return rng.fraction();
}

/** Seeds `Math.random` until the returned function is called. A test's own stub is left alone. */
export function takeMathRandom(): () => void {
  users++;
  if (Math.random === nativeRandom) {
    Math.random = seededRandom;
  }
  return () => {
    if (--users === 0 && Math.random === seededRandom) {
      Math.random = nativeRandom;
    }
  };
}

/** In a stored tree, 0 says that `Math.random` was not called. */
export function storedSeed(usedSeed: number): number {
  return usedSeed === 0 ? 1 : usedSeed;
}

export function seedMathRandom(newSeed: number): void {
  seed = storedSeed(newSeed);
  rng = undefined;
}

/** Since it was last seeded. */
export function wasMathRandomUsed(): boolean {
  return rng !== undefined;
}
