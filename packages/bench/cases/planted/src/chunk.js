const MAX_WIDTH = 100_000;

export function rowOf(bytes) {
  if (bytes.length < 8 || String.fromCharCode(...bytes.subarray(0, 4)) !== 'IHDR') return 'other';
  const width = new DataView(bytes.buffer, bytes.byteOffset).getUint32(4);
  if (width > MAX_WIDTH) return 'too wide';
  if (width < MAX_WIDTH) return 'image';
}
