type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** JSON starts with an ASCII character, so its zero bytes tell the encoding even without a byte-order mark. */
function detectEncoding(bytes: Buffer): Encoding {
  const start = bytes.toString('hex', 0, 4);
  if (/^(?:fffe|..00)0000$/.test(start)) {
    return 'utf-32le';
  }
  if (/^0000(?:feff|00..)$/.test(start)) {
    return 'utf-32be';
  }
  if (/^(?:fffe|..00)/.test(start)) {
    return 'utf-16le';
  }
  return /^(?:feff|00)/.test(start) ? 'utf-16be' : 'utf-8';
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let offset = 0; offset < bytes.length; offset += 4) {
    text += String.fromCodePoint(littleEndian ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset));
  }
  return text;
}

/** The text of a JSON file however it was saved. Bytes that fit no Unicode encoding become U+FFFD. */
export function decodeText(bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = encoding.startsWith('utf-32')
      ? decodeUtf32(bytes, encoding === 'utf-32le')
      : new TextDecoder(encoding).decode(bytes);
  } catch {
    return '\ufffd';
  }
  return text.replace(/^\ufeff+/, '');
}
