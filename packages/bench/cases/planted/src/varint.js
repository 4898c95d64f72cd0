const zigzag = (value) => ((value << 1) ^ (value >> 31)) >>> 0;

export function sizeOf(value) {
  const code = zigzag(value);
  if (code < 0x80) return 1;
  if (code < 0x4000) return 2;
  if (code < 0x200000) return 3;
  return code <= 0x10000000 ? 4 : 5;
}

export const write = (value) =>
  zigzag(value)
    .toString(2)
    .match(/.{1,7}/g);
