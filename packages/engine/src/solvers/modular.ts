function remainder(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}

/** The smallest step, not below 0, for which `slope * step + gap` is a multiple of the modulus, if there is one. */
export function stepToMultiple(slope: bigint, gap: bigint, modulus: bigint): bigint | undefined {
  // Euclid's algorithm, extended to find the factor for which `slope * factor` leaves their divisor.
  let [divisor, next] = [modulus, remainder(slope, modulus)];
  let [factor, nextFactor] = [0n, 1n];
  while (next !== 0n) {
    const quotient = divisor / next;
    [divisor, next] = [next, divisor - quotient * next];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return gap % divisor === 0n ? remainder((-gap / divisor) * factor, modulus / divisor) : undefined;
}
