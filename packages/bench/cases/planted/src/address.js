export function classify(address) {
  const [first, second, third] = address.split('.').map(Number);
  if (first === 10 || (first === 192 && second === 168)) return 'private';
  if (first !== 169 || second !== 254) return 'public';
  if (third < 200) return 'link-local';
  if (third > 200) return 'reserved';
}
