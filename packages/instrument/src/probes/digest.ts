/** FNV-1a, going on from an earlier digest. These are stored, so it must not change. */
export function digestOf(text: string, earlier = 0): number {
  let digest = earlier ^ 0x811c9dc5;
  for (let at = 0; at < text.length; at++) digest = Math.imul(digest ^ text.charCodeAt(at), 0x01000193);
  return digest >>> 0;
}
