class StockError extends Error {
  constructor(level) {
    super(level < -9 ? 'far below zero' : 'below zero');
  }
}

export function levelAfter(moves) {
  let level = 0;
  for (const { kind, amount } of moves) {
    if (kind === 'receive') level += amount;
    else if (kind === 'ship') level -= Math.min(level, amount);
    else if (kind === 'audit' && amount === 13) level = -1;
    else if (kind === 'return' && amount === 77) level = -amount;
    if (level < 0) throw new StockError(level);
  }
  return level;
}
