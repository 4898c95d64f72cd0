// A Bloom filter of the code that one run reached. It never wrongly says no, and says yes wrongly about once in
// 2,000 times, or more often above 500 branches.

import type { CodePiece } from '@longcheck/protocol/cause';

const BITS_OF_MEMBER = 24;
const HASHES = 4;

/** Each character is one of the 64 from `0` on. */
const BITS_OF_CHARACTER = 6;
const ZERO = 48;
const MIN_CHARACTERS = 32;
const MAX_CHARACTERS = 2048;

type CodeLocation = Pick<CodePiece, 'file' | 'version' | 'index'>;

const branchKey = ({ version, index }: CodeLocation): number => version ^ Math.imul(index + 1, 0x9e3779b1);

function bitsOf(key: number, characters: number): number[] {
  return Array.from({ length: HASHES }, (_, round) => {
    let mixed = Math.imul(key ^ (key >>> 16) ^ Math.imul(round + 1, 0x27d4eb2f), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % (characters * BITS_OF_CHARACTER);
  });
}

export function reachedCode(places: readonly CodeLocation[]): string {
  const keys = new Set(places.flatMap((place) => [place.file, branchKey(place)]));
  const wanted = Math.ceil((keys.size * BITS_OF_MEMBER) / BITS_OF_CHARACTER);
  const cells = new Uint8Array(Math.min(MAX_CHARACTERS, Math.max(MIN_CHARACTERS, wanted)));
  for (const bit of [...keys].flatMap((key) => bitsOf(key, cells.length))) {
    cells[Math.floor(bit / BITS_OF_CHARACTER)]! |= 1 << (bit % BITS_OF_CHARACTER);
  }
  return String.fromCharCode(...cells.map((cell) => cell + ZERO));
}

function has(reached: string, key: number): boolean {
  return bitsOf(key, reached.length).every((bit) => {
    const cell = reached.charCodeAt(Math.floor(bit / BITS_OF_CHARACTER)) - ZERO;
    return (cell & (1 << (bit % BITS_OF_CHARACTER))) !== 0;
  });
}

export function reachesBranch(reached: string, place: CodeLocation): boolean {
  return has(reached, branchKey(place));
}

export function reachesFile(reached: string, { file }: CodeLocation): boolean {
  return has(reached, file);
}
