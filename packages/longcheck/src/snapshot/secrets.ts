import { readFileSync, statSync } from 'node:fs';
import { CODE_FILE } from '../git/changes.ts';

/** Names of files and folders that hold credentials or history. */
const SECRET_NAME =
  /^(?:\.git|\.env.*|\.npmrc|\.yarnrc(?:\.yml)?|[._]netrc|\.git-credentials|\.pgpass|\.ssh|\.aws|\.gnupg|id_(?:rsa|dsa|ecdsa|ed25519)(?:_sk)?|.*\.(?:p12|pfx|ppk|jks|keystore))$/is;
const KEY_FILE = /\.(?:pem|key|p8|asc)$/i;
/** The armour, then key material or its headers, with line breaks as they are or as JSON spells them. */
const PRIVATE_KEY = /-----BEGIN [A-Z0-9 ]*PRIVATE KEY(?: BLOCK)?-----(?:\s|\\[rn])*(?:[\w+/]{40}|[\w-]+: )/;
/** A key with its chain of certificates, or a service account's file, is a few kilobytes. */
const MAX_KEY_FILE_BYTES = 256 * 1024;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** Looks into any file of the project but its code, and among installed files into those named like keys. */
export function holdsPrivateKey(path: string, origin: 'project' | 'installed'): boolean {
  const suspect = origin === 'project' ? !CODE_FILE.test(path) : KEY_FILE.test(path);
  return (
    suspect && statSync(path).size <= MAX_KEY_FILE_BYTES && PRIVATE_KEY.test(readFileSync(path, 'latin1'))
  );
}
