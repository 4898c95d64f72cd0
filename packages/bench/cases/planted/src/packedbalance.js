const FEE = 21_000_000_000_000n;
const LARGEST_PACKED = 1n << 96n;

export function store(deposit) {
  const balance = deposit > FEE ? deposit - FEE : 0n;
  return balance <= LARGEST_PACKED ? { packed: BigInt.asUintN(96, balance) } : { wide: balance };
}

export const balanceOf = (slot) => slot.packed ?? slot.wide;
