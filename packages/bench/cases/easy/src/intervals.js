export function merge(intervals) {
  const merged = [];
  for (const [start, length] of intervals.toSorted(([left], [right]) => left - right)) {
    const last = merged.at(-1);
    if (last !== undefined && start < last.end) last.end = Math.max(last.end, start + length);
    else merged.push({ start, end: start + length });
  }
  return merged;
}
