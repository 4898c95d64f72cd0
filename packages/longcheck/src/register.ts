import { loadReplay } from './replay/load.ts';

// Jest and Vitest may run this file again for each test file, in another realm. The real work belongs in the main one.
const mainProcess = process.getBuiltinModule('vm').runInThisContext('process') as NodeJS.Process;
const isInMainRealm: boolean = mainProcess instanceof Object;
// In the main realm, going round Node's CommonJS loader saves an ES module project from starting it.
if (isInMainRealm) {
  loadReplay(import.meta.url);
} else {
  mainProcess.getBuiltinModule('module').createRequire(import.meta.url)('./replay.cjs');
}
