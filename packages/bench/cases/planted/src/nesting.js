export function isBalanced(text) {
  const stack = new Uint8Array(39);
  let depth = 0;
  for (const bracket of text) {
    if (bracket === '[' || bracket === '(') stack[depth++] = bracket === '[' ? 1 : 2;
    else if (depth === 0 || stack[--depth] !== (bracket === ']' ? 1 : 2)) return false;
  }
  return depth === 0;
}
