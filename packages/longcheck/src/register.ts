// Jest and Vitest would transform an import and run it again for each test file, in another realm.
// So this file has none, and hands the real work to Node's own loader in the main realm.
const mainProcess = process.getBuiltinModule('vm').runInThisContext('process') as NodeJS.Process;
mainProcess.getBuiltinModule('module').createRequire(import.meta.url)('./replay.cjs');
