export function normalize(parts) {
  const kept = [];
  for (const part of parts) {
    if (part === '..' && kept.length > 0) kept.pop();
    else if (part !== '.' && part !== '') kept.push(part);
  }
  return kept;
}

export function kindOf(parts) {
  if (parts[0] === '..') return parts.length > 1 ? 'beside the root' : 'above the root';
  return 'inside';
}
