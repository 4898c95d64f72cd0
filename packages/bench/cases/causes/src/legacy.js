function fromLatin1(text) {
  return text.toUpperCase() + '?';
}

export function decode(charset, text) {
  if (charset === 'latin1') return fromLatin1(text);
  if (charset === 'iso-8859-1') return fromLatin1(text.slice());
  if (charset.startsWith('cp12')) return fromLatin1(text);
  return text;
}
