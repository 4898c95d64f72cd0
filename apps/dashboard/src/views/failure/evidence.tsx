import type { FailureExample } from '@longcheck/protocol/api/failures';
import type { ReactNode } from 'react';
import { Badge } from '../../components/badge.tsx';
import { Card } from '../../components/card.tsx';
import { CopyButton } from '../../components/copy.tsx';
import { InlinePrinted, Printed } from '../../components/printed.tsx';
import { Preformatted, Text } from '../../components/text.tsx';
import { QueryLink } from '../../navigation/link.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { withoutColours } from '../../text/hidden-characters.ts';
import { failureTitle } from '../failures/labels.tsx';
import { Frames } from './frames.tsx';

/** More suspects than this point at nothing. */
const MAX_SUSPECT_LINES = 12;

function Suspects({ suspectLines, commit }: Pick<FailureExample, 'suspectLines' | 'commit'>): ReactNode {
  const places = suspectLines.flatMap(({ path, lines }) => lines.map((line) => ({ path, line })));
  return (
    <div className="card-footer row">
      Only failing runs reached
      {places.slice(0, MAX_SUSPECT_LINES).map(({ path, line }) => (
        <ProjectLink
          key={`${path}:${line}`}
          className="link mono wrap"
          page="source"
          query={{ commit: commit ?? undefined, path, line }}
        >
          <Text code>{`${path}:${line}`}</Text>
        </ProjectLink>
      ))}
      {places.length > MAX_SUSPECT_LINES && `and ${places.length - MAX_SUSPECT_LINES} more`}
    </div>
  );
}

export function Evidence({ example }: { example: FailureExample }): ReactNode {
  const { freeArguments, notes, frames, commit, suspectLines } = example;
  const { printed } = example.example;
  const message = withoutColours(example.message);
  const free =
    freeArguments.length > 0 &&
    `${freeArguments.length === 1 ? 'Argument' : 'Arguments'} ${new Intl.ListFormat('en').format(
      freeArguments.map((position) => String(position + 1)),
    )} did not matter: every other value that was tried failed too.`;
  return (
    <>
      <Card
        title="Counterexample"
        actions={<CopyButton text={printed} what="the counterexample" />}
        flush
        footer={free}
      >
        <Printed printed={printed} free={freeArguments} />
      </Card>
      {notes.length > 0 && (
        <Card title="Notes" flush>
          <Preformatted label="Notes" text={notes.join('\n')} />
        </Card>
      )}
      <Card title="Error" actions={<CopyButton text={message} what="the error" />} flush>
        <Preformatted label="Error message" text={message} />
        {suspectLines.length > 0 && <Suspects suspectLines={suspectLines} commit={commit} />}
        <Frames frames={frames} commit={commit} />
      </Card>
    </>
  );
}

interface ExamplesProps {
  examples: readonly FailureExample[];
  current: FailureExample | undefined;
}

export function Examples({ examples, current }: ExamplesProps): ReactNode {
  return (
    <Card title="All examples, smallest first" flush>
      <ul className="divided small">
        {examples.map((example, index) => (
          <li key={index} className="row single">
            <QueryLink
              className="grow"
              changes={{ example: example.id }}
              onClick={() => window.scrollTo(0, 0)}
            >
              <InlinePrinted printed={example.example.printed} />
              <span className="truncate muted">
                <Text code>{failureTitle(example)}</Text>
              </span>
            </QueryLink>
            {example.mergedFrom !== null && <Badge>Merged in</Badge>}
            {example === current && <Badge tone="accent">Shown</Badge>}
          </li>
        ))}
      </ul>
    </Card>
  );
}
