import type { FailureDetail, HistoryEntry, HistoryKind } from '@longcheck/protocol/api/failures';
import { useState, type ReactNode } from 'react';
import { change } from '../../api/queries.ts';
import { Button } from '../../components/button.tsx';
import { Card } from '../../components/card.tsx';
import { Form, type Fields } from '../../components/form.tsx';
import { Text } from '../../components/text.tsx';
import { Time } from '../../components/time.tsx';
import type { Tone } from '../../components/tone.ts';
import { ProjectLink, useProject } from '../../shell/project.tsx';
import { CommitLink } from '../commits/commit-label.tsx';

/** As much as the API takes. */
const MAX_COMMENT_CHARACTERS = 20_000;

const ENTRIES: Record<HistoryKind, { did: string; tone: Tone }> = {
  found: { did: 'found it', tone: 'bad' },
  fixed: { did: 'saw it fixed', tone: 'good' },
  regressed: { did: 'saw it come back', tone: 'bad' },
  assigned: { did: 'assigned it to', tone: 'neutral' },
  unassigned: { did: 'unassigned it', tone: 'neutral' },
  muted: { did: 'muted it', tone: 'neutral' },
  'mute-expired': { did: 'reopened it, as its mute ran out', tone: 'warn' },
  reopened: { did: 'reopened it', tone: 'warn' },
  commented: { did: 'commented', tone: 'accent' },
  merged: { did: 'merged it with', tone: 'neutral' },
  split: { did: 'split it from', tone: 'neutral' },
};

function Entry({
  entry: { at, kind, actor, text, commit, otherFailure },
}: {
  entry: HistoryEntry;
}): ReactNode {
  return (
    <li>
      <span className="dot" data-tone={ENTRIES[kind].tone} />
      <span>
        <strong>
          <Text>{actor ?? 'Longcheck'}</Text>
        </strong>{' '}
        {ENTRIES[kind].did} {kind === 'assigned' && <Text>{text ?? ''}</Text>}
        {otherFailure !== null && (
          <ProjectLink className="link mono" page="failure" query={{ id: otherFailure }}>
            {otherFailure}
          </ProjectLink>
        )}
        {commit !== null && (
          <>
            {' '}
            in <CommitLink id={commit} />
          </>
        )}
      </span>
      <span className="muted">
        <Time at={at} />
      </span>
      {kind !== 'assigned' && text && (
        <p className="prose">
          <Text>{text}</Text>
        </p>
      )}
    </li>
  );
}

/** `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

function CommentForm({ failure }: { failure: string }): ReactNode {
  const project = useProject().id;
  // The same text is sent again with the same key, so a retry after a lost answer adds no second comment.
  const [key, setKey] = useState(newKey);

  async function comment(fields: Fields, form: HTMLFormElement): Promise<void> {
    const body = { text: fields.text('text'), key };
    await change('POST /projects/:project/failures/:failure/comments', { project, failure, body });
    form.reset();
    setKey(newKey());
  }

  const actions = (
    <div className="dialog-actions">
      <Button type="submit">Comment</Button>
    </div>
  );
  return (
    <Form onSubmit={comment} actions={actions}>
      <textarea
        className="input"
        name="text"
        aria-label="Your comment"
        placeholder="Add a comment"
        maxLength={MAX_COMMENT_CHARACTERS}
        required
        onChange={() => setKey(newKey())}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
            event.currentTarget.form?.requestSubmit();
          }
        }}
      />
    </Form>
  );
}

export function Activity({ failure }: { failure: FailureDetail }): ReactNode {
  const { canTriage } = useProject();
  return (
    <Card title="Activity">
      <ol className="history" aria-label="History">
        {failure.history.map((entry) => (
          <Entry key={entry.id} entry={entry} />
        ))}
      </ol>
      {canTriage && <CommentForm failure={failure.id} />}
    </Card>
  );
}
