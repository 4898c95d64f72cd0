import { count, plain } from '@longcheck/protocol/terminal-text';
import type { SettingFlags } from '../config/settings.ts';
import type { ExitStatus } from '../errors.ts';
import { interruptibly } from '../interrupt.ts';
import { openProject, selectFiles } from '../project/project.ts';
import { describeByFile, isError, tellProblems } from '../report/text.ts';
import { titleOf } from '../report/types.ts';
import { listProperties, nothingListed } from '../search/listing.ts';
import { openSuite } from '../search/suite.ts';
import { Tally } from '../search/tally.ts';
import { print, printJson } from '../terminal/output.ts';
import { styleFor } from '../terminal/style.ts';

export interface ListFlags extends SettingFlags {
  readonly json?: boolean;
  readonly grep?: string;
}

export async function list(patterns: readonly string[], flags: ListFlags): Promise<ExitStatus> {
  const project = openProject(flags);
  const files = await selectFiles(project, patterns);
  const listing = await interruptibly((signal) =>
    listProperties(openSuite(project, signal), files, flags.grep),
  );
  if (listing.properties.length === 0) {
    return nothingListed(listing, files, flags);
  }
  const properties = listing.properties.map((property) => new Tally(property).toReport());
  if (flags.json) {
    printJson({ properties, problems: listing.problems });
  } else {
    const fileCount = new Set(properties.map(({ file }) => file)).size;
    print([
      ...describeByFile(properties, styleFor(process.stdout), (property) => [plain(titleOf(property))]),
      '',
      `${count(properties.length, 'property', 'properties')} in ${count(fileCount, 'file')}.`,
    ]);
  }
  tellProblems(listing.problems);
  return listing.problems.some(isError) ? 2 : 0;
}
