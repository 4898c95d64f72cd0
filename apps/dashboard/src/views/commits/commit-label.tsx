import type { CommitLabel } from '@longcheck/protocol/api/common';
import type { ReactNode } from 'react';
import { Icon } from '../../components/icon.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { shortCommit } from '../../text/format.ts';

export function commitTitle(commit: CommitLabel): string {
  return commit.message || `Commit ${shortCommit(commit.id)}`;
}

export function CommitLink({ id }: { id: string }): ReactNode {
  return (
    <ProjectLink className="link mono nowrap" page="commit" query={{ id }}>
      {shortCommit(id)}
    </ProjectLink>
  );
}

export function Branches({ names }: { names: readonly string[] }): ReactNode {
  return (
    names.length > 0 && (
      <span>
        <Icon name="branch" /> <Text>{names.join(', ')}</Text>
      </span>
    )
  );
}

export function CommitByline({ commit }: { commit: CommitLabel }): ReactNode {
  return (
    <span className="truncate muted spaced">
      <code>{shortCommit(commit.id)}</code>
      <Branches names={commit.branches} />
      <span>
        <Text>{commit.author}</Text>
      </span>
    </span>
  );
}
