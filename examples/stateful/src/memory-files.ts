import type { Files } from './files.ts';

/** Files that never fail. */
export function memoryFiles(): Files {
  const texts = new Map<string, string>();
  return {
    read: async (name) => new TextEncoder().encode(texts.get(name)),
    write: async (name, text) => void texts.set(name, text),
    append: async (name, text) => void texts.set(name, (texts.get(name) ?? '') + text),
    sync: async () => {},
    async rename(from, to) {
      texts.set(to, texts.get(from) ?? '');
      texts.delete(from);
    },
    remove: async (name) => void texts.delete(name),
    list: async () => [...texts.keys()],
  };
}
