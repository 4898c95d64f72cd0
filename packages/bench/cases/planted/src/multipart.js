const BOUNDARY = Buffer.from('--b1');

export function firstByteOfBody(bytes) {
  const message = Buffer.from(bytes);
  if (!message.subarray(0, 4).equals(BOUNDARY)) return 0;
  const end = message.indexOf('\r\n\r\n');
  return end === -1 ? 0 : message.readUInt8(end + 4);
}
