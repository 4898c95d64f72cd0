export interface Files {
  read(name: string): Promise<Uint8Array | undefined>;
  write(name: string, text: string): Promise<void>;
  append(name: string, text: string): Promise<void>;
  sync(name: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  remove(name: string): Promise<void>;
  list(): Promise<string[]>;
}

/** Reads a file of JSON lines. A line that a crash has torn is left out. */
export async function readLines<Line>(files: Files, name: string): Promise<Line[]> {
  const lines: Line[] = [];
  for (const line of new TextDecoder().decode(await files.read(name)).split('\n')) {
    if (line === '') continue;
    try {
      lines.push(JSON.parse(line) as Line);
    } catch {
      continue;
    }
  }
  return lines;
}
