export const median = (items) =>
  [...items].sort((left, right) => String(left).localeCompare(right))[items.length >> 1];
