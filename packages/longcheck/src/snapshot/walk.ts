import { readdirSync } from 'node:fs';
import { LOCAL_FOLDER } from '../local/files.ts';
import { isSecretName } from './secrets.ts';

export interface Walked {
  /** All relative to the folder, with forward slashes. */
  readonly files: string[];
  readonly links: string[];
  readonly secrets: string[];
  /** Entries named `node_modules`, which are not entered. */
  readonly installs: string[];
}

/** Follows no link, and leaves out sockets, pipes and devices. */
export function walk(folder: string): Walked {
  const walked: Walked = { files: [], links: [], secrets: [], installs: [] };
  const prefixes = [''];
  for (const prefix of prefixes) {
    for (const entry of readdirSync(`${folder}/${prefix}`, { withFileTypes: true })) {
      const path = prefix + entry.name;
      if (isSecretName(entry.name)) {
        walked.secrets.push(path);
      } else if (entry.name === 'node_modules') {
        walked.installs.push(path);
      } else if (entry.isFile()) {
        walked.files.push(path);
      } else if (entry.isSymbolicLink()) {
        walked.links.push(path);
      } else if (entry.isDirectory() && entry.name !== LOCAL_FOLDER) {
        prefixes.push(`${path}/`);
      }
    }
  }
  return walked;
}
