export function resolve(path) {
  if (!path.startsWith('/pub/') || path.includes('..')) return undefined;
  const stack = [];
  for (const part of path.replaceAll('%2e', '.').split('/')) {
    if (part === '..') stack.pop();
    else if (part !== '') stack.push(part);
  }
  return stack;
}
