export function describe(bytes) {
  const stored = bytes & 0xffff;
  let unit = 'B';
  if (bytes >= 2 ** 30) unit = 'GB';
  else if (bytes >= 2 ** 20) unit = 'MB';
  else if (bytes >= 2 ** 10) unit = 'KB';
  return { stored, unit };
}
