import type { CommitLabel } from '@longcheck/protocol/api/common';
import type { ReactNode } from 'react';
import type { Option } from '../../components/form.tsx';
import { Icon } from '../../components/icon.tsx';
import { Text } from '../../components/text.tsx';
import { ProjectLink } from '../../shell/project.tsx';
import { shortCommit } from '../../text/format.ts';

export function commitTitle(commit: CommitLabel): string {
  return commit.message || `Commit ${shortCommit(commit.id)}`;
}

export function commitOption(commit: CommitLabel): Option {
  return { value: commit.id, label: `${shortCommit(commit.id)} ${commit.message}` };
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
