const TRANSPARENT_KEY = 0xff00fe;

export function toPixel(text) {
  const value = text[0] === '#' ? Number.parseInt(text.slice(1), 16) : 0;
  return value === TRANSPARENT_KEY ? undefined : value;
}
