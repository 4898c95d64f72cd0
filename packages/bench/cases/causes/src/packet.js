export function encode({ kind, body }) {
  const length = body.length > 6 ? body.length - 4 : body.length;
  return [kind, length, ...body];
}

export function decode([kind, length, ...rest]) {
  const [trailer] = rest.slice(length);
  if (trailer === 0) throw new RangeError('Padding is not allowed');
  if (trailer > 127) throw new TypeError('Unknown extension');
  if (kind === 9) throw new Error('Reserved kind');
  return { kind, body: rest.slice(0, length) };
}
