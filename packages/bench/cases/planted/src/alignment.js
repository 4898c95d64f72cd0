export function chooseCopy(size, flags) {
  if (size < 4096 || size % 4096) return 'bytewise';
  if (size % 1021) return 'pages';
  if ((flags & 0xff00) ^ 0x5a00) return 'stripes';
}
