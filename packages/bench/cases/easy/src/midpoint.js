export const midpoint = (low, high) => (low + high) >> 1;
